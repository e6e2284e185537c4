import { version } from "./paths.mjs";

const DESCRIPTION = "Two-phase compressible flow, computed live in the browser.";

const SECTIONS = [
  { name: "Workbench", href: "index.html" },
  { name: "Course", href: "course/index.html" },
  { name: "Manual", href: "docs/index.html" },
];

export const escapeHtml = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

export const link = (href, text, current) =>
  `<a href="${href}"${current ? ` aria-current="${current}"` : ""}>${escapeHtml(text)}</a>`;

/** The bar at the top of the site. `up` leads from the page to the site's root. */
function bar(section, up) {
  const links = SECTIONS.map(({ name, href }) => link(up + href, name, name === section && "true"));
  return `<header class="bar">
<a class="brand" href="${up}index.html"><img src="${up}icon.svg" alt="" width="22" height="22">bnlab</a>
<span class="tagline">Two-phase compressible flow</span>
<nav aria-label="Site">${links.join("")}</nav>
</header>`;
}

function footer(up) {
  return `<footer class="foot">
<span>bnlab ${version}</span>
<a href="${up}bnlab.html" download>Download as one file</a>
<a href="${up}bn-lab.js" download>Download bn-lab.js</a>
<a href="${up}docs/embedding.html">Embed it in your page</a>
<a href="${up}docs/citing.html">How to cite</a>
<a href="${up}THIRD-PARTY-NOTICES.txt">Licences</a>
</footer>`;
}

/** A page of the site. Without a `section` it has neither bar nor footer. It loads only what its body needs. */
export function framed({ title, body, section, up = "" }) {
  const head = [
    `<link rel="icon" href="${up}icon.svg">`,
    `<link rel="stylesheet" href="${up}site.css">`,
    body.includes('class="prose"') && `<link rel="stylesheet" href="${up}prose.css">`,
    body.includes("<math") && `<link rel="stylesheet" href="${up}math/temml.css">`,
    body.includes("<bn-lab") && `<script defer src="${up}bn-lab.js"></script>`,
    body.includes('class="search"') && `<script defer src="${up}search.js"></script>`,
    section && `<script defer src="${up}frame.js"></script>`,
    `<script defer src="${up}offline.js"></script>`,
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="${DESCRIPTION}">
<title>${escapeHtml(title)}</title>
${head.filter(Boolean).join("\n")}
</head>
<body>
${section ? [bar(section, up), body, footer(up)].join("\n") : body}
</body>
</html>
`;
}
