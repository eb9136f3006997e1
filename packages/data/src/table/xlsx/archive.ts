import { InputError, type InputFile } from '@longhedge/core';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { printable } from '../table.js';
import { damaged, tooLarge, unsupported } from './errors.js';

const MOST_UNPACKED_BYTES = 400e6;
const END_RECORD = { signature: 'PK\x05\x06', length: 22, commentLengthAt: 20 };

/** The names of a workbook's parts ignore case, and some writers use Windows separators. */
const keyOf = (path: string): string => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

/** The archive without any bytes that a web server has appended to it. */
function trimmed({ name, bytes }: InputFile): Buffer {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = zip.lastIndexOf(END_RECORD.signature, undefined, 'latin1');
  if (end < 0 || end + END_RECORD.length > zip.length) throw damaged(name, 'its end is missing');
  return zip.subarray(0, end + END_RECORD.length + zip.readUInt16LE(end + END_RECORD.commentLengthAt));
}

/** A zip archive whose files are unpacked on demand, within one limit for all of them. */
export class Archive {
  private bytesLeft = MOST_UNPACKED_BYTES;

  private constructor(
    /** The file's name, for messages. */
    readonly name: string,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(file: InputFile): Promise<Archive> {
    const bytes = trimmed(file);
    try {
      // Declared sizes may be false, so `read` counts the bytes itself.
      const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false, validateEntrySizes: false });
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(keyOf(entry.fileNameRaw.toString()), entry);
      return new Archive(file.name, zip, entries);
    } catch (error) {
      const { message } = error as Error;
      throw /not supported/.test(message)
        ? unsupported(file.name, message)
        : damaged(file.name, 'its list of contents is broken');
    }
  }

  /** In lower case. */
  get paths(): string[] {
    return [...this.entries.keys()];
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path));
  }

  async read(path: string): Promise<Buffer> {
    const entry = this.entries.get(keyOf(path));
    if (!entry) throw damaged(this.name, `its part ${printable(path)} is missing`);
    if (!entry.canDecodeFileData()) throw unsupported(this.name, 'it is encrypted, or compressed in an unusual way');
    const chunks: Buffer[] = [];
    try {
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        this.bytesLeft -= chunk.length;
        if (this.bytesLeft < 0) throw tooLarge(this.name);
        chunks.push(chunk);
      }
    } catch (error) {
      throw InputError.is(error) ? error : damaged(this.name, `its part ${printable(path)} does not unpack`);
    }
    const content = Buffer.concat(chunks);
    if (crc32(content) !== entry.crc32) throw damaged(this.name, `its part ${printable(path)} fails its checksum`);
    return content;
  }
}
