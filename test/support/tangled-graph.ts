import type { MikroORM } from '@mikro-orm/postgresql';
import { Area, AreaKind } from '../../src/features/area/area.entity.js';
import { CharityArea } from '../../src/features/area/charity-area.entity.js';
import { AUDIENCES, CAUSES, inOrder } from '../../src/features/charity/classification.js';
import { FinancialYear } from '../../src/features/financial-year/financial-year.entity.js';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { Donation } from '../../src/features/donation/donation.entity.js';
import { Beneficiary } from '../../src/features/fundraising/beneficiary.entity.js';
import { FundraisingEvent } from '../../src/features/fundraising/event.entity.js';
import { FundraisingOrganiser } from '../../src/features/fundraising/organiser.entity.js';
import { Logo } from '../../src/features/logo/logo.entity.js';
import { Regulator } from '../../src/editing/rules/registration.js';
import { Trustee, TrusteeKind } from '../../src/features/trustee/trustee.entity.js';
import { Trusteeship } from '../../src/features/trustee/trusteeship.entity.js';
import { seeded } from './seeded.js';

const FIRST_WORDS = ['River', 'river', 'Éclair', 'Meadow', 'Harbour'];
const LAST_WORDS = ['Trust', 'Fund', 'Trust 100%', 'Riverside'];
export const DAYS = ['2021-12-31', '2022-01-01', '2022-06-15', '2023-02-28'];
export const AMOUNTS = ['0.00', '0.10', '100.00', '21474836.48'];
const POSTCODES = ['CF1 1AA', 'CF10 3AT', 'CF10 1AA', 'C1 1AA', 'W1A 1AA'];

/** A fictional graph with many ties, gaps and shared records. */
export async function loadTangledGraph(orm: MikroORM, charityCount: number) {
  const { pick, some, below, chance } = seeded(7);
  const em = orm.em.fork();
  const name = () => `${pick(FIRST_WORDS)} ${pick(LAST_WORDS)}`;
  const times = <T>(count: number, make: (index: number) => T) =>
    Array.from({ length: count }, (_, index) => make(index));
  const orNull = <T>(value: T) => (chance(0.3) ? null : value);
  const logo = (index: number) =>
    em.create(Logo, {
      id: `00000000-0000-4000-8000-${String(index).padStart(12, '0')}`,
      fileName: `logo ${index}.png`,
      contentType: 'image/png',
      byteSize: 100 + index,
      width: 4,
      height: 3,
    });

  const charities = times(charityCount, (index) =>
    em.create(Charity, {
      name: name(),
      otherNames: chance(0.3) ? [name()] : [],
      acronym: `c${index}`,
      registration: String(200002 + below(5)),
      regulator: orNull(pick(Object.values(Regulator))),
      orgId: `GB-CHC-${300000 + index}`,
      isActive: chance(0.7),
      registeredOn: orNull(pick(DAYS)),
      latestIncome: orNull(pick(AMOUNTS)),
      missionStatement: orNull('A "fictional"\nmission \\ ?'),
      logo: index % 3 === 0 ? logo(index) : null,
    }),
  );
  times(charityCount * 2, () => {
    const trustee = em.create(Trustee, { name: name(), kind: pick(Object.values(TrusteeKind)) });
    for (const charity of some(charities, 1 + below(3))) {
      const seat = { role: pick(['Trustee', 'Treasurer']), isChair: chance(0.2) };
      em.create(Trusteeship, { charity, trustee, appointedOn: orNull(pick(DAYS)), ...seat });
    }
  });
  const organisers = times(4, () => em.create(FundraisingOrganiser, { name: name() }));
  const events = times(charityCount * 2, (index) => {
    const [startDate, endDate] = [pick(DAYS), pick(DAYS)].sort() as [string, string];
    const event = em.create(FundraisingEvent, {
      title: name(),
      description: 'Fictional.',
      furl: `e${index}`,
      startDate,
      endDate,
      targetAmount: pick(AMOUNTS),
      proceeds: pick(AMOUNTS),
      organiser: pick(organisers),
    });
    some(charities, 1 + below(4)).forEach((charity, position) =>
      em.create(Beneficiary, { event, charity, position }),
    );
    return event;
  });

  const kinds = Object.values(AreaKind);
  const areas = times(6, (index) =>
    em.create(Area, { name: `${FIRST_WORDS[index % 2 ? 2 : 3]} Vale`, kind: kinds[index % 3]! }),
  );
  charities.forEach((charity, index) => {
    charity.causes = inOrder(CAUSES, some([...CAUSES], below(6)));
    charity.audiences = inOrder(AUDIENCES, some([...AUDIENCES], below(3)));
    charity.postcode = orNull(pick(POSTCODES));
    // Linked to the first charity, to a later one, and to one that is not here.
    if (index % 3 === 1 && index > 1)
      charity.orgId = `GB-CHC-${[300000, 300005, 300000, 299999][index % 4]}-${index}`;
    if (chance(0.4)) charity.missionStatement = pick(['Fictional bees', 'Keeping a bee/wasp']);
    for (const area of some(areas, below(4))) em.create(CharityArea, { charity, area });
    for (const endsOn of some(DAYS, below(5))) {
      em.create(FinancialYear, {
        charity,
        endsOn,
        income: pick(AMOUNTS),
        spending: orNull('1.00'),
      });
    }
  });
  await em.flush();

  // In two batches, so that some events have settled shares and later gifts too.
  for (const batch of ['first', 'second']) {
    times(charityCount * 8, (index) => {
      const amount = pick(AMOUNTS.slice(1));
      const hours = pick([-24 * 40, -2, -1, -0.5, 0, 12, 22.5, 23, 23.5, 24, 24 * 9]);
      em.create(Donation, {
        ...(chance(0.4) ? { charity: pick(charities) } : { event: pick(events) }),
        source: batch,
        reference: String(index),
        amount,
        refunded: pick(['0.00', '0.00', '0.03', amount]),
        receivedAt: new Date(Date.parse(pick(DAYS)) + hours * 3_600_000),
        isGiftAided: chance(0.5),
        showsDonor: chance(0.5),
        privateName: orNull(name()),
        privateMessage: orNull('"Fictional"\n\\ ?'),
      });
    });
    await em.flush();
  }
}
