// The importer's messages name the command's flags. These are the same words for a form.

const MAP = String.raw`--map '((?:[^']|'\\'')*)=(\w+)'`;

type Rewording = [RegExp, string | ((whole: string, heading: string, field: string) => string)];

const column = (heading: string): string => `"${heading.replaceAll("'\\''", "'")}"`;
const inWords = (field: string): string =>
  field.replace(/[A-Z]/g, (cap) => ` ${cap.toLowerCase()}`);
const as = (heading: string, field: string): string => `${column(heading)} as ${inWords(field)}`;

const REWORDINGS: Rewording[] = [
  [/ with --map 'Heading=\w+'/g, ' in the list of columns'],
  [
    new RegExp(`add ${MAP}`, 'g'),
    (_, heading, field) =>
      field === 'ignore' ? `leave ${column(heading)} out` : `read ${as(heading, field)}`,
  ],
  [new RegExp(`with ${MAP}`, 'g'), (_, heading, field) => `by reading ${as(heading, field)}`],
  [/' (?=--map ')/g, "' and "],
  [new RegExp(MAP, 'g'), (_, heading, field) => as(heading, field)],
  [/^--map names a heading that no sheet has/, 'The file has no column with this heading'],
  [/^--map takes .*/s, 'Each column needs a heading, and a field or null.'],
  [/^--map knows no field (".*?")\. .*/s, 'There is no field $1.'],
  [/that --map gives/, 'chosen for'],
  [/with --source, such as --source bank,/, 'as the source, such as "bank",'],
  [/^--source: /, ''],
  [/^--source was/, 'The source was'],
  [/(a|the) --source/, '$1 source'],
  [/, with --charity KEY or --event FURL/, ', by choosing a charity or an event'],
  [/leave out --charity and --event/, 'import it with no charity or event chosen'],
  [/Add --date-order day-first or month-first/, 'Choose the order of dates'],
  [/with --gift-types/, 'among the other types of gift'],
  [/^--(charity|event) was/, 'The $1 was'],
  [/^--date-order was/, 'The order of dates was'],
  [/^--gift-types was not used: it is/, 'The other types of gift were not used: they are'],
  [/with --add-unregistered/, 'by ticking "Add unregistered groups"'],
  [/--add-unregistered/, '"Add unregistered groups"'],
];

export function withoutFlags(message: string): string {
  if (!message.includes('--')) return message;
  return REWORDINGS.reduce((text, [flag, words]) => text.replace(flag, words as string), message);
}
