// The contract's filters and orders, written again in the plainest way, over loaded entities.

import { fold, relevance, search, wordsOf } from './naive-search.js';

export const pence = (amount: string) => BigInt(amount.replace('.', ''));
export const pounds = (total: bigint) => `${total / 100n}.${String(total % 100n).padStart(2, '0')}`;

const LONDON = new Intl.DateTimeFormat('en-CA', { timeZone: 'Europe/London' });
export const londonDayOf = ({ receivedAt }: any) => LONDON.format(receivedAt);

const runsAt = (event: any, day: string) => event.startDate <= day && day <= event.endDate;
const keyOf = (id: string) => parseInt(id.slice(4), 36);

const stemsOf = (text: string) => wordsOf(text).map((word) => word.replace(/(s|ing)$/, ''));
const hasAny = (held: string[], wanted: string[]) =>
  wanted.length === 0 || wanted.some((each) => held.includes(each));
export const isLinked = ({ orgId }: any) => orgId.split('-').length === 4;

const standing = ({ isActive, orgId }: any) => (isActive ? 0 : 2) + (/^GB-CHC/.test(orgId) ? 0 : 1);

function isWithin(postcode: string, typed: string) {
  const [district, inward] = postcode.split(' ') as [string, string];
  const places = [
    /^\D+/.exec(district)![0],
    district.replace(/\D$/, ''),
    district,
    district + inward,
  ];
  return places.includes(typed.toUpperCase().replaceAll(' ', ''));
}

const FILTERS: Record<string, (record: any, value: any, all: any[]) => boolean> = {
  search,
  registration: (charity, typed) => charity.registration === typed.replaceAll(' ', ''),
  regulator: (charity, regulator) => charity.regulator === regulator,
  isActive: (charity, isActive) => charity.isActive === isActive,
  minIncome: ({ latestIncome }, least) => latestIncome && pence(latestIncome) >= pence(least),
  maxIncome: ({ latestIncome }, most) => latestIncome && pence(latestIncome) <= pence(most),
  trusteeId: ({ seats }, id) => seats.exists((seat: any) => seat.trustee.id === keyOf(id)),
  hasEventRunningAt: ({ benefits }, day) => benefits.exists((each: any) => runsAt(each.event, day)),
  about: ({ missionStatement }, words) =>
    stemsOf(words).every((stem) => stemsOf(missionStatement ?? '').includes(stem)),
  causes: ({ causes }, wanted) => hasAny(causes, wanted),
  audiences: ({ audiences }, wanted) => hasAny(audiences, wanted),
  areaId: ({ places }, id) => places.some((area: any) => area.id === keyOf(id)),
  postcode: ({ postcode }, typed) => postcode && isWithin(postcode, typed),
  isLinked: (charity, wanted) => isLinked(charity) === wanted,
  isMainRegistration: (charity, wanted) =>
    charity.otherRegistrations.every((other: any) => standing(charity) < standing(other)) ===
    wanted,
  receivedOnOrAfter: (gift, day) => londonDayOf(gift) >= day,
  receivedOnOrBefore: (gift, day) => londonDayOf(gift) <= day,
  runningAt: runsAt,
  startsOnOrAfter: (event, day) => event.startDate >= day,
  startsOnOrBefore: (event, day) => event.startDate <= day,
  endsOnOrAfter: (event, day) => event.endDate >= day,
  charityId: (event, id) =>
    event.beneficiaries.exists((each: any) => each.charity.id === keyOf(id)),
  organiserId: (event, id) => event.organiser.id === keyOf(id),
};

export function passes(record: any, filter: Record<string, any>, all: any[]) {
  return Object.entries(filter).every(
    ([name, value]) => value == null || value === '' || FILTERS[name]!(record, value, all),
  );
}

const SORT_VALUES: Record<string, (record: any, typed: string, all: any[]) => any[]> = {
  NAME: ({ name }) => [fold(name)],
  TITLE: ({ title }) => [fold(title)],
  END: ({ endsOn }) => [endsOn],
  START: ({ startDate }) => [startDate],
  INCOME: ({ latestIncome }) => [latestIncome && pence(latestIncome)],
  REGISTERED: ({ registeredOn }) => [registeredOn],
  RECEIVED: ({ receivedAt }) => [receivedAt.getTime()],
  AMOUNT: ({ amount }) => [pence(amount)],
  RAISED: ({ raised, totalRaised }) => [pence(raised ?? totalRaised)],
  BOARD: ({ seats }) => [seats.length],
  RELEVANCE: relevance,
};

export function comparator(order: string, typed: string, all: any[]) {
  const [by] = order.split('_') as [string];
  const sign = order.endsWith('_DESC') ? -1 : 1;
  return (a: any, b: any) => {
    const [left, right] = [a, b].map((each) => [...SORT_VALUES[by]!(each, typed, all), each.id]);
    for (const [place, x] of left!.entries()) {
      const y = right![place];
      if (x === y) continue;
      if (x === null || y === null) return x === null ? 1 : -1;
      return x < y ? -sign : sign;
    }
    return 0;
  };
}
