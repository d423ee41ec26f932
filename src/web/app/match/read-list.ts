import { ServerError } from '@apollo/client';
import {
  MOST_LIST_BYTES,
  TOO_LARGE,
  type ListSheet,
} from '../../../features/matching/list-sheet.js';

/** The sheets of a file, as the server's own readers see them. */
export async function readList(file: Blob): Promise<ListSheet[]> {
  if (file.size > MOST_LIST_BYTES) throw new Error(TOO_LARGE);
  const response = await fetch('/match/sheets', {
    method: 'POST',
    headers: { 'content-type': 'application/octet-stream' },
    body: file,
  });
  const bodyText = await response.text();
  if (!response.ok) throw new ServerError('The list was refused.', { response, bodyText });
  return JSON.parse(bodyText) as ListSheet[];
}

/** A spreadsheet pastes its cells with tabs between. In any other text, each line is one name. */
export function pastedFile(text: string): Blob {
  const isCells = /\S\t+\S/.test(text);
  const quoted = (line: string): string => `"${line.trim().replaceAll('"', '""')}"`;
  return new Blob(['\ufeffsep=\t\n', isCells ? text : text.split('\n').map(quoted).join('\n')]);
}
