// The report's style sheet and script. Neither ever holds text from a batch.
#pragma once

#include <string_view>

namespace putlog::batch {

inline constexpr std::string_view page_style = R"css(
:root { color-scheme: light dark; --ink: #1c2128; --soft: #59636e; --line: #d8dee4; --wash: #f5f7f9; --page: #fff;
        --good: #17753a; --bad: #c2271d; --warn: #8f5c00 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e9ef; --soft: #9aa4af; --line: #353c45; --wash: #1a2027; --page: #0f1318;
          --good: #56c271; --bad: #ff8078; --warn: #e0ad45 }
}
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--page); max-width: 1240px;
       margin: 0 auto; padding: 20px }
h1 { font-size: 26px; margin: 0 } h2 { font-size: 18px; margin: 28px 0 8px }
p { margin: 4px 0; color: var(--soft) }
.verdict { font-weight: 600; color: var(--warn); white-space: nowrap }
.verified { color: var(--good) } .rejected, .crashed, .failed, .bad_input { color: var(--bad) }
details { border-top: 1px solid var(--line); padding: 6px 0 } summary { cursor: pointer }
.name, pre { white-space: pre-wrap; overflow-wrap: anywhere }
pre { font-size: 13px; background: var(--wash); margin: 6px 0 2px; padding: 8px 12px; border-radius: 4px }
.figures { display: flex; flex-wrap: wrap; gap: 0 48px } .figures > * { flex: 1 1 380px }
.solve { --stage: #2a78c8 } .elaborate { --stage: #e08a00 } .check { --stage: #1d9a78 } .other { --stage: #8b949e }
svg text { fill: var(--soft); font-size: 13px } .grid { stroke: var(--line) }
polyline { fill: none; stroke: var(--stage); stroke-width: 2; stroke-linejoin: round }
i { display: inline-block; background: var(--stage) }
.key { text-align: center } .key i { width: 16px; height: 3px; margin: 0 6px 4px 12px }
.bars { display: grid; grid-template-columns: auto 1fr auto auto; gap: 14px; margin: 18px 0; text-align: right }
.bars div { background: var(--wash); display: flex }
input { font: inherit; padding: 4px 8px; margin: 4px 0 8px }
.scroll { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap }
tr > :nth-child(-n+3) { text-align: left } td.name { min-width: 200px } tbody tr:hover { background: var(--wash) }
th button { all: unset; cursor: pointer } th button:focus-visible { outline: 2px solid }
[aria-sort=ascending]::after { content: " \2191" } [aria-sort=descending]::after { content: " \2193" }
)css";

inline constexpr std::string_view page_script = R"js(
const body = document.querySelector("tbody"), heads = [...document.querySelectorAll("th")];
const collator = new Intl.Collator("en", { numeric: true });
heads.forEach((head, column) => head.addEventListener("click", () => {
  const sign = head.ariaSort === "ascending" ? -1 : 1;
  heads.forEach(other => other.removeAttribute("aria-sort"));
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const compare = column < 3 ? collator.compare : (a, b) => a - b;
  const keyed = [...body.rows].map(row => [row.cells[column].dataset.key ?? row.cells[column].textContent, row]);
  keyed.sort(([a], [b]) => (a === "") - (b === "") || sign * compare(a, b));
  body.replaceChildren();
  for (const [, row] of keyed) body.append(row);
}));
document.querySelector("input").addEventListener("input", event => {
  const wanted = event.target.value.toLowerCase();
  for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
)js";

}  // namespace putlog::batch
