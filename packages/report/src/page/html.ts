/** Markup that is safe to put into the page as it stands. */
export class Html {
  constructor(readonly source: string) {}
}

/** Strings are text, and are escaped. `false` and `undefined` leave nothing. */
export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function toSource(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Html) return content.source;
  if (Array.isArray(content)) return content.map(toSource).join('');
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template of markup. What is put into it stays text unless it is itself `Html`; attributes must be quoted. */
export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, i) => part.replace(/\n\s*/g, '\n') + toSource(contents[i])).join(''));
}

/** A part of the page, with an entry in its list of contents. */
export interface Section {
  readonly title: string;
  readonly body: Content;
}

/** Rows of a table under an optional heading. The first cell of each row names it. */
export interface RowGroup {
  readonly title?: string;
  readonly rows: readonly (readonly Content[])[];
}

/** A table that scrolls sideways where the window is too narrow. `figures` aligns its cells as numbers. */
export function table(kind: 'figures' | 'words', columns: readonly Content[], groups: readonly RowGroup[]): Html {
  const bodies = groups
    .filter(({ rows }) => rows.length > 0)
    .map(({ title, rows }) => {
      const heading =
        title &&
        markup`<tr class="group"><th scope="rowgroup" colspan="${columns.length}"><span>${title}</span></th></tr>`;
      const lines = rows.map(
        ([name, ...cells]) =>
          markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
      );
      return markup`<tbody>${heading}${lines}</tbody>`;
    });
  const head = columns.map((column) => markup`<th scope="col">${column}</th>`);
  const hint = kind === 'figures' && markup`<p class="note hint">Scroll the table sideways for more columns.</p>`;
  return markup`${hint}<div class="scroll" tabindex="0"><table class="${kind}"><thead><tr>${head}</tr></thead>${bodies}</table></div>`;
}
