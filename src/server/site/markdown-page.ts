import MarkdownIt from 'markdown-it';

export interface OwnerPage {
  title: string;
  /** Its first paragraph. */
  description: string;
  /** All but the title. */
  html: string;
}

type Token = ReturnType<MarkdownIt['parse']>[number];

// Its defaults show HTML as text, and make no link of a script.
const markdown = new MarkdownIt({ linkify: true });

/** "Terms of use.md" is at /pages/terms-of-use. */
export function slugOf(fileName: string): string {
  return stemOf(fileName).normalize().toLowerCase().replace(/\s+/g, '-');
}

/** The title is the heading that the file starts with, or else the file's name. */
export function readPage(fileName: string, text: string): OwnerPage {
  const tokens = markdown.parse(text, {});
  const heading = tokens[0]?.tag === 'h1' ? tokens.splice(0, 3)[1] : undefined;
  const paragraph = tokens.find((_, at) => tokens[at - 1]?.type === 'paragraph_open');
  for (const token of tokens.flatMap((each) => each.children ?? each)) adapt(token);
  return {
    title:
      textOf(heading) ||
      stemOf(fileName)
        .replace(/[-_]/g, ' ')
        .replace(/^./, (first) => first.toUpperCase()),
    description: textOf(paragraph),
    html: markdown.renderer.render(tokens, markdown.options, {}),
  };
}

function adapt(token: Token): void {
  const [, file, fragment = ''] =
    /^(?:\.\/)?([^/:#]+\.md)(#.*)?$/i.exec(token.attrGet('href') ?? '') ?? [];
  if (file) token.attrSet('href', `./${slugOf(markdown.normalizeLinkText(file))}${fragment}`);
  // A column's alignment comes as a style attribute, which the content security policy forbids.
  const style = token.attrGet('style');
  if (style) token.attrs = [['class', style.replace('text-align:', 'align-')]];
}

function stemOf(fileName: string): string {
  return fileName.replace(/\.md$/i, '');
}

function textOf(inline: Token | undefined): string {
  const parts = inline?.children?.map(({ type, content }) =>
    type.endsWith('break') ? ' ' : content,
  );
  return parts?.join('').trim() ?? '';
}
