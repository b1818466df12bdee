// Writes the manual as pages of the built site.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Marked } from 'marked';

const escaped = (text) => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** As GitHub names a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** Where a link leads within the site. Files of the source are not part of it. */
function targetOf(href) {
  const path = href.replace(/^docs\//, '').replace('../README.md', 'index.md');
  if (/^(https?:|#|images\/)/.test(path)) return path;
  return /^[\w-]+\.md(#|$)/.test(path) ? path.replace('.md', '.html') : undefined;
}

const markdown = new Marked({
  renderer: {
    html: ({ text }) => escaped(text),
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      const [target, label] = [targetOf(href), this.parser.parseInline(tokens)];
      return target ? `<a href="${escaped(target)}">${label}</a>` : label;
    },
    image: ({ href, text }) => `<img src="${escaped(targetOf(href))}" alt="${escaped(text)}">`,
  },
});

export function writeManual(folder) {
  const sources = readdirSync('docs').flatMap((file) =>
    file.endsWith('.md') ? [[file.slice(0, -3), `docs/${file}`]] : [],
  );
  const [first, ...rest] = [['index', 'README.md'], ...sources].map(([name, path]) => {
    const text = readFileSync(path, 'utf8');
    return { name, text, title: escaped(/^# (.*)/m.exec(text)[1].replaceAll('`', '')) };
  });
  const sortKey = ({ title }) => title.replace(/^(The|A) /, '');
  const pages = [first, ...rest.sort((a, b) => sortKey(a).localeCompare(sortKey(b), 'en'))];
  mkdirSync(folder, { recursive: true });
  cpSync('docs/images', `${folder}/images`, { recursive: true });
  for (const page of pages) {
    const links = pages.map(
      ({ name, title }) =>
        `<a href="${name}.html"${name === page.name ? ' aria-current="page"' : ''}>${title}</a>`,
    );
    const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}</title><link rel="icon" href="../icon.svg"><link rel="stylesheet" href="../manual.css">`;
    const body = `<nav aria-label="Pages"><a href="../">Back to the workbench</a>${links.join('\n')}</nav>\n<main>${markdown.parse(page.text)}</main>`;
    writeFileSync(
      `${folder}/${page.name}.html`,
      `<!doctype html>\n<html lang="en">\n${head}\n${body}\n</html>\n`,
    );
  }
}
