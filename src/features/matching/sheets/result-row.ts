import { guardFormula, unguardFormula } from '../../../transfer/formula-guard.js';
import { headingKey } from '../../../transfer/import/layout.js';

// The page /match writes its file with this too, so it imports nothing of the server's.

interface Candidate {
  name: string;
  registration: string;
  orgId: string | null;
  postcode: string | null;
  isActive: boolean;
}

export interface Result {
  /** Set when the first candidate is the match. */
  charityId: number | string | null;
  candidates: Candidate[];
}

export type Outcome = 'matched' | 'in doubt' | 'not found';

/** People's scripts read these, so they never change. */
const HEADINGS = ['Match', 'Charity number', 'Org id', 'Registered name', 'Status', 'Candidates'];
const PLAIN_NUMBER = /^[-+]£?\d[\d,]*(?:\.\d+)?%?$/;

export function outcomeOf({ charityId, candidates }: Result): Outcome {
  if (charityId !== null) return 'matched';
  return candidates.length > 0 ? 'in doubt' : 'not found';
}

/** The sheet's own headings, and then the results', none of which repeats one of those. */
export function resultHeadings(own: string[], width: number): string[] {
  const taken = new Set(own.map(headingKey));
  const added = HEADINGS.map((heading) => {
    let free = heading;
    for (let copy = 2; taken.has(headingKey(free)); copy++) free = `${heading} ${copy}`;
    return free;
  });
  return rowOf(own, width, added);
}

/** A row's own cells, and then what was found for it, if it had a clue. */
export function resultRow(own: string[], width: number, match: Result | undefined): string[] {
  if (!match)
    return rowOf(
      own,
      width,
      HEADINGS.map(() => ''),
    );
  const safe = match.charityId === null ? undefined : match.candidates[0];
  const facts = safe
    ? [numberOf(safe), safe.orgId ?? '', safe.name, statusOf(safe), '']
    : ['', '', '', '', match.candidates.map(describe).join('; ')];
  return rowOf(own, width, [outcomeOf(match), ...facts]);
}

function rowOf(own: string[], width: number, added: string[]): string[] {
  // A negative sum stays a number, and a cell that an export has guarded is guarded once.
  const kept = Array.from({ length: width }, (_, at) => own[at] ?? '').map((cell) =>
    PLAIN_NUMBER.test(cell) ? cell : guardFormula(unguardFormula(cell)),
  );
  return [...kept, ...added.map(guardFormula)];
}

/** A linked charity's has its suffix, without which it would be its parent's. */
function numberOf({ registration, orgId }: Candidate): string {
  return registration + (/^GB-\w+-\w+(-\d+)$/.exec(orgId ?? '')?.[1] ?? '');
}

function statusOf({ isActive }: Candidate): string {
  return isActive ? 'active' : 'removed';
}

function describe(candidate: Candidate): string {
  const { name, postcode, isActive } = candidate;
  const facts = [numberOf(candidate) || 'no number', postcode, !isActive && statusOf(candidate)];
  return `${name} (${facts.filter(Boolean).join(', ')})`;
}
