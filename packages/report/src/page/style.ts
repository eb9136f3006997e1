/** The page's style sheet. It names only fonts that the reader's system has. */
export const STYLE = `
:root { --ink: #1c2733; --soft: #566372; --rule: #dde2e8; --wash: #f3f5f8; --accent: #0b5a8f; color-scheme: light }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 1240px; margin: 0 auto; padding: 40px 32px 64px; background: #fff; color: var(--ink);
  font: 15px/1.5 -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 4px; font-size: 2em; line-height: 1.2; letter-spacing: -.01em }
h2 { margin: 48px 0 10px; font-size: 1.35em; line-height: 1.25 }
h3 { margin: 24px 0 8px; font-size: 1em }
h2, h3, summary { break-after: avoid }
p { max-width: 54em; margin: 0 0 10px }
code, pre { font: .92em/1.45 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace }
pre { margin: 0; white-space: pre-wrap }
small { display: block; color: var(--soft); font-size: .8em; font-weight: 400 }
header p, .note { color: var(--soft) }
.note { margin-top: 8px; font-size: .87em }
.kicker { margin: 0 0 6px; color: var(--accent); font-size: .8em; font-weight: 700; letter-spacing: .08em;
  text-transform: uppercase }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 18px; padding: 10px 0; font-size: .9em;
  border-top: 2px solid var(--ink); border-bottom: 1px solid var(--rule) }
a { color: var(--accent); text-decoration: none }
a:hover { text-decoration: underline }
summary { margin: 16px 0 8px; color: var(--accent); cursor: pointer }

#answer h2 { margin-top: 28px }
#answer p { max-width: 60em; font-size: 1.07em }
#answer + section:has(.notice) h2 { margin-top: 22px }

.hint { display: none }
.scroll { margin-top: 14px; overflow-x: auto }
table { width: 100%; border-spacing: 0; font-size: .92em; line-height: 1.3; font-variant-numeric: tabular-nums }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top }
thead th { border-bottom: 1.5px solid var(--ink); vertical-align: bottom; overflow-wrap: normal }
tbody th { min-width: 9em; max-width: 22em; font-weight: 500 }
tr { break-inside: avoid }
.group { break-after: avoid }
.group th { background: var(--wash); font-weight: 700 }
.group span { position: sticky; left: 10px }
.figures td, .figures th + th { text-align: right }
.figures td { white-space: nowrap }
.figures tr:not(.group) > :first-child { position: sticky; left: 0; background: #fff }
tbody th:has(.year) { min-width: 0; white-space: nowrap }
.words th[scope=row] { width: 24% }
.best { margin: 0 -4px; padding: 1px 4px; border-radius: 3px; background: #dcecf8; color: #08456e }
p .best { margin: 0 }
.tag { padding: 0 4px; border: 1px solid #b7c0cb; border-radius: 3px; color: var(--soft); font-size: .75em }
.lower { color: var(--accent); font-weight: 600 }
.higher { color: #a84600; font-weight: 600 }
.noise { color: var(--soft); white-space: nowrap }
dd { margin: 0 }
.glossary { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(22em, 100%), 1fr)); gap: 6px 28px;
  margin: 14px 0 0; color: var(--soft); font-size: .87em; break-inside: avoid }
.glossary dt { float: left; margin-right: .5em; color: var(--ink); font-weight: 600 }
.settings { display: grid; grid-template-columns: 11em minmax(0, 1fr); gap: 5px 12px; margin: 0; font-size: .94em }
.settings dt { font-weight: 600 }
.settings i { color: var(--soft); font-style: normal }
ul { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 0; padding: 0; list-style: none }
.caveats { display: block; max-width: 54em; padding-left: 1.2em; list-style: disc }
.caveats li { margin-bottom: 3px }
.notice { margin: 10px 0; padding: 10px 14px; border-left: 4px solid #c98a00; background: #fdf7e7; font-size: .93em }
.notice p { max-width: none; margin-bottom: 4px }
.failed { border-color: #b3261e; background: #fcefee }

.panels { display: grid; grid-template-columns: repeat(var(--columns), minmax(0, 1fr)); gap: 0 16px; margin-top: 14px }
.c1, .c2 { --columns: 2 } .c3 { --columns: 3 } .c4 { --columns: 4 }
.beside { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: 0 48px; align-items: start }
.beside .panels { --columns: 1; margin-top: 0 }
figure { display: grid; grid-row: span 2; grid-template-rows: subgrid; min-width: 0; margin: 0 0 18px; break-inside: avoid }
figcaption { font-size: .84em; line-height: 1.4 }
.legend { gap: 0 14px }
.lead .legend { margin-top: 12px; font-size: .92em }
.keyed .legend { display: none }
.legend svg { width: 22px; height: 8px; margin-right: 4px; vertical-align: 1px }
.plot svg { display: block; width: 100%; height: auto; overflow: visible }
.plot text { fill: var(--soft); font-size: 11px }
.c1 .plot text, .c2 .plot text { font-size: 10px }
.bar-chart { display: block; max-width: 54em; margin-top: 14px }
.bar-chart figcaption { margin-bottom: 6px; color: var(--soft) }
.bars { display: grid; grid-template-columns: fit-content(35%) minmax(0, 1fr) auto; gap: 0 14px; align-items: center;
  font-size: .92em; font-variant-numeric: tabular-nums }
.bars > strong { grid-column: 1 / -1; margin-top: 8px }
.bars svg { width: 100%; height: 28px; overflow: visible }
.bars .value { text-align: right; white-space: nowrap }
.bars small { display: inline; margin-left: 4px }

@media screen and (max-width: 1000px) { .c3, .c4 { --columns: 2 } }
@media screen and (max-width: 620px) {
  body { padding: 24px 16px 40px }
  h1 { font-size: 1.6em }
  .hint { display: block }
  .panels { --columns: 1 }
  .keyed .legend { display: flex }
  .lead .legend { display: none }
  .beside, .settings { display: block }
  .settings dd { margin-bottom: 6px }
  .c1 .plot text, .c2 .plot text { font-size: 14px }
  .words tbody th { min-width: 6.5em }
}
@page { margin: 14mm 12mm }
@media print {
  body { padding: 0; font-size: 9pt }
  nav, details:not([open]) { display: none }
  h2 { margin-top: 22px }
  h2 + p, .lead { break-after: avoid; break-inside: avoid }
  section:has(.keyed) { break-inside: avoid }
  .scroll { overflow: visible }
  .figures tr:not(.group) > :first-child { position: static }
  table { font-size: .84em }
  th, td { padding: 3px 4px }
  tbody th { min-width: 7em }
  .panels { gap: 0 6px }
  .beside { gap: 0 20px; break-inside: avoid }
  .plot text, .c1 .plot text, .c2 .plot text { font-size: 13px }
}
`;
