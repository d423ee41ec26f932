import { fold } from '../../search/words.js';
import type { Asked } from './clues.js';
import { initialsOf, isGeneric, LIKENESS } from './likeness.js';
import type { KnownCharity } from './look-up.js';
import type { Weighed } from './weigh.js';

export interface Candidate extends KnownCharity {
  /** From 0 to 100. */
  score: number;
}

export interface Match {
  /** Set only when it is safe to take with nobody looking. It is then the first candidate. */
  charityId: number | null;
  /** The best first. */
  candidates: Candidate[];
}

export const MOST_CANDIDATES = 5;
/** A name that is less alike is not worth a person's look. */
const LEAST_LIKENESS = 50;
/** A name that so many closed charities bore is one that many take. */
const MANY_CLOSED = 4;
/** An other name this short is initials, which many share. */
const FEW_LETTERS = 3;

const POINTS = { otherName: -4, closed: -6, linked: -2, agrees: 10, differs: -25 };

/** `mayHaveMore` says that not every namesake was read. */
export function choose(asked: Asked, all: readonly Weighed[], mayHaveMore: boolean): Match {
  const named = all.filter(
    ({ likeness, regulator }) => likeness >= LIKENESS.close && regulator !== 'differs',
  );
  const leader = named.find((one) => named.every((other) => one === other || beats(one, other)));
  const safe = leader && isSafe(asked, leader, all, mayHaveMore) ? leader : undefined;

  const ranked = all
    .filter(({ likeness }) => likeness >= LEAST_LIKENESS)
    .sort(
      (one, other) => Number(other === safe) - Number(one === safe) || points(other) - points(one),
    )
    .slice(0, MOST_CANDIDATES);
  const most = Math.min(100, ...ranked.slice(0, 1).map(points));
  return {
    charityId: safe?.charity.id ?? null,
    candidates: ranked.map((each) => ({ ...each.charity, score: Math.min(points(each), most) })),
  };
}

function points({ charity, likeness, isMainName, contact, regulator }: Weighed): number {
  return (
    likeness +
    (isMainName ? 0 : POINTS.otherName) +
    (charity.isActive ? 0 : POINTS.closed) +
    (charity.parentId === null ? 0 : POINTS.linked) +
    ([contact, regulator].includes('differs') ? POINTS.differs : contact ? POINTS.agrees : 0)
  );
}

/** Whether the other is no rival. Size never counts: the smaller namesake may be the one meant. */
function beats(one: Weighed, other: Weighed): boolean {
  if (one.contact === 'agrees' && other.contact === 'differs') return true;
  if (one.likeness < other.likeness || (other.charity.isActive && !one.charity.isActive))
    return false;
  if (other.charity.parentId === one.charity.id)
    return one.contact === 'agrees' || other.contact !== 'agrees';
  if ((one.contact === 'agrees') !== (other.contact === 'agrees')) return one.contact === 'agrees';
  return (
    (one.charity.isActive && !other.charity.isActive) ||
    (one.likeness === LIKENESS.same && other.likeness < LIKENESS.same) ||
    (one.regulator === 'agrees' && other.regulator === undefined)
  );
}

/** Whether a charity that has no rival here is unlikely to have one elsewhere. */
function isSafe(
  asked: Asked,
  { charity, likeness, isMainName, contact }: Weighed,
  all: readonly Weighed[],
  mayHaveMore: boolean,
): boolean {
  if (contact === 'differs') return false;
  // A district holds too many charities to vouch for one.
  const isDistrict =
    asked.contact.postcode?.endsWith(' ') && !(asked.contact.site && charity.website);
  if (contact === 'agrees' && (!isDistrict || likeness === LIKENESS.same)) return true;
  if (asked.orgId === charity.orgId) return true;

  const isExact = likeness === LIKENESS.same && isMainName;
  // Whoever added a group with no number has nothing else to find it by.
  if (charity.registration === '') return isExact;
  const closed = all.filter(
    (each) => each.likeness >= LIKENESS.near && !each.charity.isActive && !each.charity.parentId,
  );
  if (mayHaveMore || closed.length >= MANY_CLOSED || isGeneric(asked.name)) return false;
  if (!charity.isActive) return isExact && !all.some((each) => maySucceed(asked, each));
  return isExact || (likeness >= LIKENESS.near && asked.name.whole.joined.length > FEW_LETTERS);
}

/** Whether a closed charity of the name may live on as this one. */
function maySucceed(asked: Asked, { charity, likeness, regulator }: Weighed): boolean {
  const isAlike = likeness >= LEAST_LIKENESS || fold(charity.name) === initialsOf(asked.name);
  return charity.isActive && regulator !== 'differs' && isAlike;
}
