import type { SqlScope } from '../graph/schema/listing.js';
import type { Phrase } from './read-search.js';
import { KIND_WORDS, tellingOf } from './words.js';

// After the charities that a search finds by name come those whose mission has its words. They play
// no part in the choice of a stage.

/** How people ask for a subject. Hardly a name starts so, and many have "help" and "with" by chance. */
const REQUEST = /^(?:(?:i )?(?:need|want|get) )?(?:help|support|advice) (?:with|on|about) (?=.)/;
/** Names do start so, as "Help for Heroes" does, but a mission need not have the word. */
const OFFER = /^(?:help|support|advice|groups|organisations) for /;

/** "Help with debt" asks for "debt". A charity that has the whole of it as its name still leads. */
export function withoutRequest(phrase: Phrase): Phrase {
  const lead = REQUEST.exec(phrase.main.join(' '))?.[0].trim().split(' ').length ?? 0;
  const places = phrase.places.filter((place) => place >= lead);
  return places.length > 0 ? { ...phrase, places } : phrase;
}

/** The words that a mission must have, if the search can be of a subject. */
export function subjectOf({ main, symbols }: Phrase): string | undefined {
  const words = tellingOf(main.join(' ').replace(REQUEST, '').replace(OFFER, '').split(' '));
  const isTelling = words.some((word) => word.length > 2 && !KIND_WORDS.has(word));
  return isTelling && symbols.length === 0 ? words.join(' ') : undefined;
}

/** SQL for a `tsquery`, which is null when the search has no subject. */
export function subjectQuery({ value }: SqlScope): string {
  return `plainto_tsquery('english', mission_text(${value('search')} ->> 'subject'))`;
}

/** For a row in hand. */
export function testMission(scope: SqlScope): string {
  return `ts_match_vq(${scope.column('missionWords')}, ${scope.once(subjectQuery(scope))})`;
}

export function lookUpMission(scope: SqlScope): string {
  // Where PostgreSQL plans for the value, it must see the words to know how many rows have them.
  const query = scope.isPlannedOnce ? scope.once(subjectQuery(scope)) : subjectQuery(scope);
  return `${scope.column('missionWords')} @@ ${query}`;
}
