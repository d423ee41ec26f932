import type { Seeded } from '../../test/support/seeded.js';

// Fictional names made of words. As in the real register, a few words are in a great many names
// and most are in very few, which is what decides how hard a search is.

const CAUSES = `community village hall church school education children youth playgroup scout
  memorial relief sick poor cancer research heart hospital hospice friends parent teacher music
  theatre arts sports recreation welfare housing almshouse baptist methodist christian islamic
  animal rescue wildlife heritage museum women family support development international aid
  benevolent scholarship prize library garden carers disabled veterans`.split(/\s+/);

const ENDINGS = `Trust Trust Trust Trust Charity Charity Charity Charity Fund Fund Fund Association
  Association Foundation Foundation Society Group Limited Ltd Centre Club`.split(/\s+/);

const STARTS = 'b br c ch d f g gr h j k l m n p r s sh st t th v w y'.split(' ');
const MIDDLES = 'al an ar en er el il in ol or ow un ur ash ick est'.split(' ');
const ENDS = 'ton ford ley by ham wick son worth field well more a ia o ine ett'.split(' ');

export interface Words {
  charityName: () => string;
  personName: () => string;
  eventTitle: () => string;
  prose: (words: number) => string;
}

export function words({ pick, below, chance }: Seeded): Words {
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const syllable = (): string => pick(STARTS) + pick(MIDDLES);
  const invent = (): string => capital(syllable() + (chance(0.7) ? syllable() : '') + pick(ENDS));
  const proper = Array.from({ length: 60_000 }, invent);
  /** Favours the start of a list steeply. */
  const skewed = (list: readonly string[], length = list.length): string =>
    list[Math.floor(length * (below(1e6) / 1e6) ** 3)] ?? '';
  const cause = (): string => capital(skewed(CAUSES));
  const personName = (): string => `${skewed(proper, 3000)} ${skewed(proper)}`;

  return {
    personName,
    charityName: () =>
      [
        chance(0.33) && 'The',
        chance(0.25) ? personName() : skewed(proper),
        chance(0.8) && cause(),
        chance(0.14) && `${pick(['and', '&'])} ${cause()}`,
        pick(ENDINGS),
        chance(0.2) && `of ${skewed(proper)}`,
      ]
        .filter(Boolean)
        .join(' '),
    eventTitle: () =>
      `${skewed(proper)} ${cause()} ${pick(['Run', 'Walk', 'Fair', 'Concert', 'Quiz', 'Auction'])}`,
    prose: (count) => `${capital(Array.from({ length: count }, () => pick(CAUSES)).join(' '))}.`,
  };
}
