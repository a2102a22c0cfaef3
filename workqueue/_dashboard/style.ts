/** The style sheet of every page. */
export const STYLE: string = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --inset: #f5f6f8; --line: #dfe3e8; --text: #1b2129;
  --quiet: #5b6573; --link: #1f5bd0;
  --delayed: #8a5a00; --waiting: #6b46c1; --running: #1f5bd0; --done: #14713d; --failed: #c0262d;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --card: #181d25; --inset: #11161c; --line: #2c343f; --text: #e5e9ef;
    --quiet: #9aa5b4; --link: #82b1ff;
    --delayed: #e8b74f; --waiting: #bba3fa; --running: #82b1ff; --done: #5cc98a; --failed: #ff8a88;
  }
}
.delayed { --tone: var(--delayed) }
.waiting { --tone: var(--waiting) }
.running { --tone: var(--running) }
.done { --tone: var(--done) }
.failed { --tone: var(--failed) }

* { box-sizing: border-box }
body {
  margin: 0; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
main, header > div { max-width: 1120px; margin: auto; padding: 0 20px }
main { padding-block: 24px 40px; overflow-wrap: anywhere }
h1, h2, h3, p, figure, dl, dd { margin: 0 }
h1 { font-size: 22px }
h2 { font-size: 17px }
h3 { font-size: 14px }
a { color: var(--link); text-decoration: none }
a:hover { text-decoration: underline }
h2 a { color: inherit }
b, h1, h2, h3 { font-weight: 600 }
code, pre { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace }
pre {
  margin: 0; padding: 12px; max-height: 420px; overflow: auto; white-space: pre-wrap;
  background: var(--inset); border-radius: 6px;
}
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px }
[hidden] { display: none !important }
.quiet { color: var(--quiet) }
.quiet b { color: var(--text) }
.whole { white-space: nowrap }
.reason { color: var(--failed) }

header { background: var(--card); border-bottom: 1px solid var(--line) }
header > div, header nav { display: flex; flex-wrap: wrap; align-items: center; gap: 0 20px }
header nav { margin-right: auto; overflow-wrap: anywhere }
header a, .tabs a { padding: 12px 0; color: var(--quiet); border-bottom: 2px solid transparent }
header a:hover, .tabs a:hover { color: var(--text); text-decoration: none }
header a[aria-current=page], .tabs a[aria-current=page] {
  color: var(--text); border-color: var(--link);
}
header label { display: flex; align-items: center; gap: 4px; padding: 8px 0; color: var(--quiet) }
#stale { position: fixed; bottom: 16px; left: 16px; margin-right: 16px; z-index: 1 }
#stale:not(:empty), .notice {
  padding: 10px 14px; background: var(--card); border: 1px solid var(--tone, var(--link));
  border-left-width: 4px; border-radius: 6px;
}

main > * + *, .card > * + * { margin-top: 16px }
.card { padding: 20px; background: var(--card); border: 1px solid var(--line); border-radius: 10px }
.message { max-width: 560px; margin: 48px auto; padding: 32px }
.empty { padding: 24px 0; text-align: center; color: var(--quiet) }
.bar, .actions, .search { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px }
.actions { margin-left: auto; gap: 8px }
.search { flex-wrap: nowrap; gap: 6px }
.button, input[type=search] {
  display: inline-block; padding: 6px 12px; font: inherit; font-size: 14px; color: var(--text);
  background: var(--card); border: 1px solid var(--line); border-radius: 6px;
}
input[type=search] { min-width: 0; background: var(--inset) }
.button { white-space: nowrap; cursor: pointer }
.button:hover { border-color: var(--quiet); text-decoration: none }
.button.danger { color: var(--card); background: var(--failed); border-color: var(--failed) }
.badge {
  display: inline-block; padding: 2px 9px; border-radius: 99px; font-size: 13px; white-space: nowrap;
  color: var(--tone, var(--quiet)); background: color-mix(in srgb, currentColor 11%, transparent);
}
.badge, .tabs a, .tiles span { text-transform: capitalize }

.tiles { display: grid; grid-template-columns: repeat(6, 1fr); gap: 8px }
.tiles a { padding: 10px 14px; color: var(--quiet); background: var(--inset); border-radius: 8px }
.tiles a:hover { text-decoration: none; box-shadow: 0 0 0 1px var(--quiet) }
.tiles b { display: block; font-size: 22px; color: var(--tone, inherit) }
.tabs {
  display: flex; flex-wrap: wrap; gap: 0 24px; margin-top: -12px;
  border-bottom: 1px solid var(--line);
}

figcaption, .axis { display: flex; gap: 14px; font-size: 13px; color: var(--quiet) }
figcaption h3 { margin-right: auto; color: var(--text) }
.axis { justify-content: space-between }
.key::before {
  content: ""; display: inline-block; width: 9px; height: 9px; margin-right: 6px;
  border-radius: 2px; background: var(--tone);
}
svg { display: block; width: 100%; height: 84px; margin: 10px 0 4px; border-bottom: 1px solid var(--line) }
rect { fill: var(--tone) }
rect.done { opacity: .6 }

table { width: 100%; border-collapse: collapse; font-size: 14px }
th { text-align: left; font-size: 13px; font-weight: 500; color: var(--quiet); white-space: nowrap }
th, td { padding: 8px 16px 8px 0 }
td { border-top: 1px solid var(--line) }
td:first-child { min-width: 170px }
td:last-child { padding-right: 0 }
td[data-label=""] { text-align: right }
td a code { display: block; color: var(--quiet) }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(220px, 1fr)); gap: 14px 20px }
dt { font-size: 13px; color: var(--quiet) }
dd time { display: block }
summary { width: fit-content; margin: 4px 0; color: var(--quiet); cursor: pointer }
progress { width: 100%; accent-color: var(--running) }

@media (max-width: 720px) {
  main, header > div { padding-inline: 12px }
  .card { padding: 14px }
  .tiles { grid-template-columns: repeat(3, 1fr) }
  .tiles a { padding: 8px 10px }
  .tiles b { font-size: 17px }
  .tabs { gap: 0 14px; font-size: 14px }
  .tabs a { padding: 8px 0 }
  .search .button { min-width: 64px }
  dl { gap: 6px }
  dl div { display: grid; grid-template-columns: 80px 1fr; align-items: baseline }
  .search, input[type=search] { width: 100%; font-size: 16px }
  .button { padding-block: 9px }
  thead, td:empty { display: none }
  tr { display: block; padding: 10px 0; border-top: 1px solid var(--line) }
  td { display: block; position: relative; padding: 2px 0 2px 80px; border: 0 }
  td::before { content: attr(data-label); position: absolute; left: 0; color: var(--quiet) }
}
`;
