export const STYLE = `
:root { --good: #2a9d78; --flagged: #98a1ad; --outlier: #e09b1a; --crossed: #8a56c9; --dead: #d43d3d; --accent: #2b5fa3; }
body { margin: 0; background: #f3f5f8; color: #1c2430; font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1120px; margin: auto; padding: 36px 24px; }
h1 { margin: 0; font-size: 30px; letter-spacing: -0.01em; }
h2 { margin: 36px 0 4px; font-size: 19px; }
h1, p, td { overflow-wrap: anywhere; }
p { margin: 4px 0 12px; color: #566070; }
.notes { white-space: pre-wrap; border-left: 3px solid var(--accent); padding-left: 12px; color: inherit; }
dl, section { display: grid; gap: 14px; }
dl { grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); margin: 22px 0 0; }
section { grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); }
dl div, figure { background: #fff; border: 1px solid #dfe3ea; border-radius: 10px; margin: 0; padding: 12px 16px; break-inside: avoid; }
dt, small, th, footer, .scale { color: #566070; font-size: 12.5px; font-weight: 400; }
dd { margin: 0; font-size: 22px; font-weight: 600; }
small { display: block; }
main > figure { margin: 14px 0; }
figcaption { font-weight: 600; margin-bottom: 6px; }
section > figure:first-child:nth-last-child(odd) { grid-column: 1 / -1; }
svg { display: block; width: 100%; max-width: 680px; margin: auto; }
text { fill: #566070; font-size: 11px; text-anchor: middle; }
text.end { text-anchor: end; }
text.inside { fill: #fff; font-weight: 600; dominant-baseline: central; }
image { image-rendering: pixelated; }
.grid { stroke: #e9ecf1; }
.frame { fill: none; stroke: #c3c9d3; }
.good { color: var(--good); } .flagged { color: var(--flagged); } .outlier { color: var(--outlier); }
.crossed { color: var(--crossed); } .dead { color: var(--dead); } .accent { color: var(--accent); }
circle { fill: currentColor; }
.line { fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linejoin: round; stroke-linecap: round; }
.line.good { stroke-width: 1; opacity: 0.55; }
.scale { margin: 4px 0 0; text-align: center; }
.scale i { display: inline-block; width: 150px; height: 9px; margin: 0 8px; border-radius: 2px; outline: 1px solid #dfe3ea; }
.badge { white-space: nowrap; margin-right: 14px; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 5px 10px 5px 0; border-bottom: 1px solid #e9ecf1; vertical-align: top; }
td:first-child { white-space: nowrap; }
details { margin-top: 14px; } summary { cursor: pointer; color: var(--accent); }
footer { margin-top: 36px; }
`;
