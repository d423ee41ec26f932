import { hash } from 'node:crypto';
import type { RunQuery } from '../../../feature.js';
import { entityOf, findEntities } from './entities.js';

export const PREVIEW_SIZE = { width: 430, height: 220 };

const STYLE = `body{font:14px/1.4 system-ui,sans-serif;margin:8px;color:#111;background:#fff;overflow-wrap:anywhere}h1{font-size:16px;margin:0}p{margin:4px 0}`;

/** It names no `frame-ancestors`, since any client may frame the page. */
export const PREVIEW_POLICY = `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; base-uri 'none'; form-action 'none'`;

const LONGEST_MISSION = 300;

interface Facts {
  otherNames: string[];
  website: string | null;
  latestIncome: string | null;
  missionStatement: string | null;
}

/** A small page about a charity; undefined if none has the id. */
export async function previewOf(run: RunQuery, id: string): Promise<string | undefined> {
  const [charity] = await findEntities<Facts>(
    run,
    [id],
    'otherNames website latestIncome missionStatement',
  );
  if (!charity) return undefined;
  const { name, otherNames, website, latestIncome } = charity;
  const mission = [...(charity.missionStatement ?? '')];
  const lines = [
    entityOf(charity).description,
    otherNames.length > 0 && `Also known as ${otherNames.slice(0, 5).join('; ')}`,
    latestIncome && `Income: £${Math.round(Number(latestIncome)).toLocaleString('en-GB')}`,
    website,
    mission.slice(0, LONGEST_MISSION).join('') + (mission.length > LONGEST_MISSION ? '…' : ''),
  ];
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>${asHtml(name)}</title><style>${STYLE}</style>
<h1>${asHtml(name)}</h1>
${lines.flatMap((line) => (line ? `<p>${asHtml(line)}</p>` : [])).join('\n')}
</html>
`;
}

function asHtml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
