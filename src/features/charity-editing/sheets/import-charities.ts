import { loadSheetAreas } from '../../area/sheet-areas.js';
import { Charity } from '../../charity/charity.entity.js';
import { orgIdOf } from '../../../editing/rules/registration.js';
import { folded } from '../../../transfer/cells/words.js';
import { shown } from '../../../transfer/import/refusal.js';
import { IMPORT_TIME, type Client } from '../../../transfer/import/transaction.js';
import { CHARITY_CHANGED } from '../../charity/sheets/charity-changed.js';
import type { SheetRow } from '../../../transfer/sheets/sheet-row.js';
import {
  CHARITY_RECORD,
  loadCharities,
  type CharityIndex,
  type CharityRecord,
} from '../../charity/sheets/charity-index.js';
import { readCharityRow, type CharityField, type CharityRow } from './charity-rows.js';
import { setTaker } from './charity-sets.js';
import type { BatchImporter, SheetContext } from '../../../transfer/sheets/context.js';
import { assign } from '../../../transfer/sheets/given.js';
import { holderOf, matchCharity } from './match-charity.js';
import { hasOnlyName, matchNames, namedCharity } from './named-rows.js';
import type { Match } from '../../matching/index.js';
import type { Batch } from '../../../transfer/sheets/batch.js';
import { createRecordIds } from '../../../transfer/sheets/record-ids.js';
import { reserveIds } from '../../../transfer/import/ids.js';
import { claim, save } from '../../../transfer/sheets/saving.js';

type Row = SheetRow<CharityField>;
type ReadRow = [CharityRow, Row];

/** Few enough for a server to apply in one step. */
const NAMED_ROWS_AT_A_TIME = 100;

export function charityImporter(context: SheetContext): BatchImporter {
  const { client, conventions, given, flags } = context;
  const recordIds = createRecordIds(Charity);
  const takeSets = setTaker();
  // These wait for the file's end, since a later row may give the same charity with its number.
  const named: ReadRow[] = [];
  const matches = new Map<Row, Match>();

  function load(rows: ReadRow[]): Promise<CharityIndex> {
    const keys = rows.map(([{ registration, name, particulars }]) => ({
      registration: registration ?? '',
      name,
      acronym: particulars.acronym,
    }));
    const ids = rows.flatMap(([, row]) => matches.get(row)?.charityId ?? []);
    return loadCharities(client, keys, ids);
  }

  async function take(batch: Batch, rows: ReadRow[], index: CharityIndex): Promise<void> {
    const hasAreas = rows.some(([, row]) => row.text('areas') !== '');
    const areas = hasAreas ? await loadSheetAreas(client, index.ids) : undefined;
    const ids = await reserveIds(client, 'charity', rows.length);
    const touched = new Set<CharityRecord>();

    batch.apply(rows, (read, row) => {
      const search = { index, recordIds, read, row };
      const match = hasOnlyName(index, search) ? matches.get(row) : undefined;
      const found = match
        ? namedCharity(search, match, flags.addUnregistered === true)
        : matchCharity(search);
      const charity = found ?? { ...newCharity(index, read, row), id: ids.next() };
      const key = `charity ${charity.id}`;
      const isRepeat = given.has(key);
      const formerAcronym = charity.acronym;
      // An acronym that found the charity by itself, even a former one, is not a new one for it.
      const isKey = read.registration === null && holderOf(index, read) !== undefined;
      const acronym = isKey ? null : read.particulars.acronym;
      const changed = [
        ...assign(given, key, row, charity, { ...read.particulars, acronym }),
        // A name that only found the charity may be loosely typed, so it is not kept.
        ...takeNames(charity, matches.has(row) ? { ...read, name: null } : read, row, isRepeat),
        ...takeSets(charity, row, areas),
      ];
      const isRestored = changed.includes('isActive') && charity.isActive;
      if (isRestored && read.particulars.removedOn === null && charity.removedOn !== null) {
        charity.removedOn = null;
        changed.push('removedOn');
      }
      if (charity.orgId === null && charity.registerKey === null && read.orgId !== null) {
        charity.orgId = read.orgId;
        index.byOrgId.set(read.orgId, charity);
        changed.push('orgId');
      }
      if (formerAcronym !== null) index.byAcronym.delete(formerAcronym);
      if (charity.acronym !== null) index.byAcronym.set(charity.acronym, charity);
      if (!found) index.add(charity);
      if (!found || changed.length > 0) touched.add(charity);
      if (row.isExported) recordIds.bind(row.text('recordId'), charity.id);
      return { isNew: !found, subject: shown(charity.name), changed };
    });

    await saveCharities(client, [...touched]);
    await areas?.save();
    await ids.settle();
  }

  async function takeNamed(batch: Batch): Promise<void> {
    const parts: ReadRow[][] = [];
    while (named.length > 0) parts.push(named.splice(0, NAMED_ROWS_AT_A_TIME));
    // All are matched before any is added, so that one new group casts no doubt on the next.
    for (const rows of parts) {
      const found = await matchNames(
        client,
        rows.map(([read]) => read),
      );
      rows.forEach(([, row], at) => found[at] && matches.set(row, found[at]));
    }
    for (const rows of parts) await take(batch, rows, await load(rows));
  }

  return async (batch) => {
    const rows = batch.read((row: Row) => readCharityRow(row, conventions));
    const index = await load(rows);
    const keyed: ReadRow[] = [];
    for (const [read, row] of rows) {
      (hasOnlyName(index, { read, row }) ? named : keyed).push([read, row]);
    }
    await take(batch, keyed, index);
    if (batch.isLast) await takeNamed(batch);
  };
}

function newCharity(index: CharityIndex, read: CharityRow, row: Row): Omit<CharityRecord, 'id'> {
  const { regulator, particulars } = read;
  const registration = read.registration ?? '';
  const name = read.name ?? read.orgId;
  if (name === null) {
    throw row.refusal('name', 'No charity has this number yet, and a new one needs a name.');
  }
  if (read.name === null) {
    row.warn(
      'name',
      `The name is missing, so ${name} stands in until a register or a sheet gives one.`,
    );
  }
  const isForeign = typeof registration === 'string';
  if (isForeign && registration !== '' && !row.isExported) {
    row.warn(
      'registration',
      `${shown(registration)} is no UK regulator's number. It is kept as typed.`,
    );
  }
  const isFirst =
    !row.isExported &&
    !isForeign &&
    // Only its org id tells a linked charity from its parent.
    (regulator !== null || registration.linked > 0) &&
    !index
      .withNumber(registration)
      .some(({ orgId }) => orgId === null || orgId === orgIdOf(registration));
  const orgId = read.orgId ?? (isFirst ? orgIdOf(registration) : null);
  const plainNumber = isForeign ? registration : registration.registration;
  return {
    ...particulars,
    name,
    otherNames: [],
    causes: [],
    audiences: [],
    registration: (row.isExported && row.text('registration')) || plainNumber,
    regulator,
    orgId,
    registerKey: null,
    isActive: particulars.isActive ?? true,
  };
}

/** A regulator's name is never replaced, nor one that an earlier row of this import gave. */
function takeNames(
  charity: CharityRecord,
  read: CharityRow,
  row: Row,
  isRepeat: boolean,
): string[] {
  const { name } = read;
  const before = { name: charity.name, count: charity.otherNames.length };
  const isKnown = (other: string): boolean =>
    [charity.name, ...charity.otherNames].some((known) => folded(known) === folded(other));

  if (name !== null && name !== charity.name && !charity.otherNames.includes(name)) {
    const isStandIn = charity.name === charity.orgId;
    if (charity.registerKey === null && (!isRepeat || isStandIn)) charity.name = name;
    else if (!isKnown(name)) {
      charity.otherNames.push(name);
      if (isRepeat) {
        row.warn(
          'name',
          `An earlier row has the same number, so this is another name of ${shown(charity.name)}.`,
        );
      }
    }
  }
  for (const other of read.otherNames) {
    const isThere = row.isExported ? charity.otherNames.includes(other) : isKnown(other);
    if (!isThere) charity.otherNames.push(other);
  }
  return [
    ...(charity.name === before.name ? [] : ['name']),
    ...(charity.otherNames.length === before.count ? [] : ['otherNames']),
  ];
}

async function saveCharities(client: Client, charities: CharityRecord[]): Promise<void> {
  if (charities.length === 0) return;
  await claim(client, 'charity', charities);
  const ids = charities.map(({ id }) => id);
  const acronyms = charities.map(({ acronym }) => acronym);
  // Replaced acronyms are freed first, since another row of the batch may have taken one.
  await client.query(
    `with replaced as (
       update charity set acronym = null
       from unnest($1::int[], $2::text[]) due (id, acronym) join charity old using (id)
       where charity.id = due.id and old.acronym <> due.acronym
       returning old.acronym, old.id
     )
     insert into former_acronym select * from replaced
     on conflict (acronym) do update set charity_id = excluded.charity_id`,
    [ids, acronyms],
  );
  await client.query('delete from former_acronym where acronym = any ($1)', [acronyms]);
  await save(
    client,
    {
      table: 'charity',
      columns: CHARITY_RECORD,
      onInsert: { created_at: IMPORT_TIME, updated_at: IMPORT_TIME },
      onUpdate: CHARITY_CHANGED,
    },
    charities,
  );
}
