import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { readPackages } from '../publish/manifests.js';
import { ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';

/** Comments, and the descriptions in schemas, which may be reworded. */
const PROSE = /^ *(\/\/|\/\*\*|readonly description: ").*\n/gm;

interface EntryPoint {
  readonly name: string;
  readonly folder: string;
  readonly file: string;
}

function entryPoints(): EntryPoint[] {
  return readPackages(ROOT).flatMap(({ folder, exports = {} }) =>
    Object.entries(exports).flatMap(([path, targets]) => {
      if (typeof targets === 'string' || !('default' in targets)) return [];
      const name = [basename(folder), ...path.split('/').slice(1)].join('-');
      const file = join(ROOT, folder, String(targets.default).replace(/\.js$/, '.d.ts'));
      return [{ name, folder: join(ROOT, folder), file }];
    }),
  );
}

function configOf({ name, folder, file }: EntryPoint, scratch: string): ExtractorConfig {
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const compilerOptions = { module: 'nodenext', target: 'es2023', lib: ['es2023'], strict: true, types: ['node'] };
  return ExtractorConfig.prepare({
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      // What the report passes on from the steps is its own promise too.
      bundledPackages: name === 'report-summary-rules' ? ['@longhedge/steps'] : [],
      compiler: { overrideTsconfig: { compilerOptions, files: [file] }, skipLibCheck: true },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temp'),
        // A type that an export refers to is promised too, though it has no name outside.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: silent, extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
  });
}

/** The declarations of every entry point of every package, without comments, by the name of the entry point. */
export function typeReports(): Map<string, string> {
  const scratch = mkdtempSync(join(tmpdir(), 'longhedge-interface-'));
  try {
    const entries = entryPoints();
    const configs = entries.map((entry) => configOf(entry, scratch));
    const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ file }) => file) });
    return new Map(
      entries.map(({ name }, index) => {
        const { succeeded } = Extractor.invoke(configs[index], {
          localBuild: true,
          compilerState,
          messageCallback: (message) => void (message.handled = true),
        });
        if (!succeeded) throw new ToolError(`could not read the declarations of ${name}`);
        const report = readFileSync(join(scratch, `${name}.api.md`), 'utf8');
        const code = report.slice(report.indexOf('```ts\n') + 6, report.lastIndexOf('```'));
        return [name, code.replace(PROSE, '').trim()];
      }),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
