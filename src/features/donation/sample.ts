import type { EntityManager } from '@mikro-orm/postgresql';
import { Charity, FundraisingEvent } from '../../authoring.js';
import { Donation } from './donation.entity.js';

// The donors and their gifts are fictional. Each list is gone through in turn, and their lengths
// differ so that the pairings vary.
const AMOUNTS = ['10.00', '25.00', '5.00', '30.00', '12.50', '100.00', '20.00', '50.00', '7.77'];
const DONORS = [
  { privateName: 'Ada Imaginary', privateMessage: 'Every step counts!', showsDonor: true },
  { privateName: 'Bryn Pretend', privateMessage: null, showsDonor: true },
  { privateName: 'Cai Makebelieve', privateMessage: 'Please keep my name out of it.' },
  { privateName: 'The Fictional Family', privateMessage: 'For Nan.', showsDonor: true },
  {},
];
const REFUNDED_EVERY = 17;

const TO_EVENTS = {
  'race-for-life-2022': 4,
  'three-peaks-relay-2024': 24,
  'coast-path-litter-pick-2025': 12,
};
const TO_CHARITIES = { cruk: 40, oxfam: 15 };
const YEAR = ['2025-01-01', '2025-12-31'] as const;

export async function addDonationSample(em: EntityManager): Promise<void> {
  let made = 0;
  function give(to: Partial<Donation>, count: number, from: string, until: string): void {
    const [start, end] = [Date.parse(`${from}T09:00Z`), Date.parse(`${until}T18:00Z`)];
    for (let place = 0; place < count; place++, made++) {
      const amount = AMOUNTS[made % AMOUNTS.length] as string;
      const minutes = Math.floor((start + ((end - start) * place) / count) / 60_000);
      em.create(Donation, {
        ...to,
        ...DONORS[made % DONORS.length],
        source: 'sample',
        reference: `fictional-${made + 1}`,
        amount,
        refunded: (made + 1) % REFUNDED_EVERY === 0 ? amount : '0.00',
        receivedAt: new Date(minutes * 60_000),
        isGiftAided: made % 2 === 0,
      });
    }
  }

  for (const [furl, count] of Object.entries(TO_EVENTS)) {
    const event = await em.findOneOrFail(FundraisingEvent, { furl });
    give({ event }, count, event.startDate, event.endDate);
  }
  for (const [acronym, count] of Object.entries(TO_CHARITIES)) {
    give({ charity: await em.findOneOrFail(Charity, { acronym }) }, count, ...YEAR);
  }
}
