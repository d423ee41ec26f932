import { Regulator } from '../../editing/rules/registration.js';
import { compareContacts, contactOf, sharesContact, type Asked, type Verdict } from './clues.js';
import { LIKENESS, likenessOf, readName } from './likeness.js';
import type { KnownCharity } from './look-up.js';

/** A charity beside a clue. */
export interface Weighed {
  charity: KnownCharity;
  /** That of its likest name. */
  likeness: number;
  isMainName: boolean;
  contact: Verdict;
  regulator: Verdict;
}

export function weigh(asked: Asked, charity: KnownCharity): Weighed {
  const { name, otherNames, acronym, regulator } = charity;
  const names = [name, ...otherNames, ...(acronym ? [acronym] : [])].map(readName);
  const [ofMain = 0, ...ofOthers] =
    asked.orgId === charity.orgId
      ? [LIKENESS.same]
      : names.map((own) => likenessOf(asked.name, own, names));
  const likeness = Math.max(ofMain, ...ofOthers);
  const hasContact = asked.contact.postcode ?? asked.contact.site;
  const verdict = asked.regulator === regulator ? 'agrees' : 'differs';
  return {
    charity,
    likeness,
    isMainName: ofMain === likeness,
    contact: hasContact ? compareContacts(asked.contact, contactOf(charity)) : undefined,
    regulator: asked.regulator && regulator ? verdict : undefined,
  };
}

/** One entry for each charity, however many registers it is on, with the best that any of them shows. */
export function joinRegistrations(asked: Asked, all: readonly Weighed[]): Weighed[] {
  const regulators = Object.values(Regulator);
  const placeOf = ({ charity, regulator }: Weighed): number =>
    Number(asked.orgId !== charity.orgId) * 100 +
    Number(regulator === 'differs') * 20 +
    Number(!charity.isActive) * 10 +
    regulators.findIndex((each) => each === charity.regulator);
  const bodies: [Weighed, ...Weighed[]][] = [];
  for (const one of all.toSorted((a, b) => placeOf(a) - placeOf(b))) {
    // Two charities of one register may claim the same one. Unless a name settles it, both keep it.
    const claiming = bodies.filter((each) => belongsTo(each, one));
    const named = claiming.filter(([{ likeness }]) => likeness >= LIKENESS.near);
    for (const body of named.length > 0 ? named : claiming) body.push(one);
    if (claiming.length === 0) bodies.push([one]);
  }
  return bodies.map((body) => {
    const likeness = Math.max(...body.map((each) => each.likeness));
    const verdicts = body.map(({ contact }) => contact);
    return {
      ...body[0],
      likeness,
      isMainName: body.some((each) => each.isMainName && each.likeness === likeness),
      contact: verdicts.includes('agrees') ? 'agrees' : verdicts.find(Boolean),
    };
  });
}

function belongsTo(body: readonly Weighed[], one: Weighed): boolean {
  return (
    body.every(({ charity }) => charity.regulator !== one.charity.regulator) &&
    body.some((each) => each.charity.sameIds.includes(one.charity.id) || areTwins(each, one))
  );
}

/** Few directories hold every link. One name, at one address or website, on two registers says as much. */
function areTwins(one: Weighed, other: Weighed): boolean {
  const mayBe = ({ charity, likeness }: Weighed, twin: Weighed): boolean =>
    likeness >= LIKENESS.near &&
    charity.regulator !== null &&
    charity.parentId === null &&
    !charity.apartFrom.includes(twin.charity.orgId ?? '');
  return (
    mayBe(one, other) &&
    mayBe(other, one) &&
    sharesContact(contactOf(one.charity), contactOf(other.charity))
  );
}
