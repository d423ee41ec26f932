import { IMPORT_TIME } from '../../transfer/import/transaction.js';
import { CHARITY_CHANGED } from '../charity/sheets/charity-changed.js';
import { AUDIENCES, CAUSES } from '../charity/classification.js';
import { adoptionsAmong } from './adoption.js';
import { noteAltered } from './altered-rows.js';
import { CHARITY_COLUMNS } from './format.js';
import { dropUnadopted } from './known-only.js';
import { findListedMissions, rewriteListedMissions } from './listed-missions.js';
import { lockRecords } from './lock-records.js';
import { membersOf } from './merge-classes.js';
import { keepLatestFigures, stageYearsOfCharities } from './merge-years.js';
import { columnsOf, derive, differ, merged, tally, write, type Merge } from './merge.js';
import { REPEATED_CHARITIES, siftRepeats, siftSharedOrgIds } from './sift.js';

const COLUMNS = CHARITY_COLUMNS.join(', ');
const TYPED_BY_HAND = ['website', 'postcode', 'mission_statement'];

/** Finds the rows that differ from what their register last said. It writes to no charity. */
export async function compareCharities(merge: Merge): Promise<void> {
  await stageYearsOfCharities(merge);
  await keepUnlistedColumns(merge);
  await siftRepeats(merge, REPEATED_CHARITIES);
  await keepLatestFigures(merge);
  await findListedMissions(merge);
  await siftSharedOrgIds(merge);
  await derive(
    merge,
    'changed_charity',
    `select new.*, old.charity_id, old.charity_id is null is_new
     from staged_charity new left join register_charity old using (regulator, key)
     where ${differ('new', 'old', CHARITY_COLUMNS)}`,
  );
  await derive(
    merge,
    'present_charity',
    `select regulator, key from register_charity where charity_id is not null
     union all select regulator, key from changed_charity where is_new`,
  );
}

// Layouts change from year to year, and a column that is gone has not said "none".
async function keepUnlistedColumns({ client, files }: Merge): Promise<void> {
  for (const [file, { format, layout }] of files.entries()) {
    if (format.holds !== 'charity') continue;
    const unlisted = CHARITY_COLUMNS.filter(
      (column) => column !== 'org_id' && !layout.columns.has(column),
    );
    for (const column of unlisted) {
      // OSCR's file of live charities has no removal date because they have none.
      const applies = column === 'removed_on' ? 'not new.is_active' : 'true';
      await client.query(
        `update staged_charity new set ${column} = old.${column} from register_charity old
         where (old.regulator, old.key) = (new.regulator, new.key) and new.file = $1
           and new.${column} is null and old.${column} is not null and ${applies}`,
        [file],
      );
    }
  }
}

export async function writeCharities(merge: Merge): Promise<void> {
  await adopt(merge);
  await dropUnadopted(merge);
  await lockRecords(merge);
  await releaseOrgIds(merge);
  await update(merge);
  await rewriteListedMissions(merge);
  await insert(merge);
  await merge.client.query(`
    delete from register_charity where (regulator, key) in (select regulator, key from changed_charity)`);
  await write(
    merge,
    `insert into register_charity (regulator, key, charity_id, ${COLUMNS})
     select new.regulator, new.key, coalesce(known.id, made.id), ${columnsOf('new', CHARITY_COLUMNS)}
     from changed_charity new
     left join charity known on known.id = new.charity_id
     left join charity made on (made.regulator, made.register_key) = (new.regulator, new.key)`,
    'register_charity (regulator, key, charity_id)',
  );
}

async function adopt({ client }: Merge): Promise<void> {
  await client.query(`
    update changed_charity set charity_id = sole.id
    from (${adoptionsAmong('select * from changed_charity where is_new')}) sole
    where changed_charity.place = sole.place`);
}

/** An org id goes with its number, away from a charity that was renumbered or has left. */
async function releaseOrgIds({ client }: Merge): Promise<void> {
  await client.query(`
    with released as (
      update charity set org_id = null, ${CHARITY_CHANGED}
      from changed_charity new
      where charity.org_id = new.org_id and charity.id is distinct from new.charity_id
      returning charity.id
    )
    update register_charity set org_id = null where charity_id in (select id from released)`);
}

// In an adoption the register's facts win, but what a person wrote about the charity stays.
function dueValue(column: string): string {
  const adopted = TYPED_BY_HAND.includes(column)
    ? `coalesce(charity.${column}, new.${column})`
    : `coalesce(new.${column}, charity.${column})`;
  return `case when new.is_new then ${adopted} else ${merged(column, 'charity')} end ${column}`;
}

async function update(merge: Merge): Promise<void> {
  const changedColumns = CHARITY_COLUMNS.map(
    (column) =>
      `case when due.${column} is distinct from charity.${column} then '${column.replace('_', ' ')}' end`,
  );
  await derive(
    merge,
    'due_charity',
    `select due.*, concat_ws(', ', case when is_new then 'now kept by its register' end, ${changedColumns.join(', ')}) changes
     from (
       select new.file, new.place, new.line, new.regulator, new.key, new.is_new, charity.id,
         ${CHARITY_COLUMNS.map(dueValue).join(', ')}
       from changed_charity new
       join charity on charity.id = new.charity_id
       left join register_charity old on (old.regulator, old.key) = (new.regulator, new.key)
     ) due join charity using (id)
     where is_new or ${differ('due', 'charity', CHARITY_COLUMNS)}`,
  );
  await merge.client.query(`
    update charity
    set (regulator, register_key, ${COLUMNS}) = (due.regulator, due.key, ${columnsOf('due', CHARITY_COLUMNS)}),
      other_names = case
        when due.is_new and charity.name is distinct from charity.org_id
          and fold_text(charity.name) <> fold_text(due.name) and charity.name <> all (other_names)
        then other_names || charity.name else other_names end,
      ${CHARITY_CHANGED}
    from due_charity due where charity.id = due.id`);
  await noteAltered(merge, 'due_charity', 'changes');
}

// Other names, causes and audiences go in now, and parents before their linked charities, since
// adding any of them afterwards would write each row and its indexes twice.
async function insert(merge: Merge): Promise<void> {
  await write(
    merge,
    `insert into charity (regulator, register_key, ${COLUMNS}, other_names, causes, audiences, created_at, updated_at)
     select regulator, key, ${COLUMNS}, coalesce(names, '{}'), ${membersOf(CAUSES, 'classes.cause_bits')},
       ${membersOf(AUDIENCES, 'classes.audience_bits')}, ${IMPORT_TIME}, ${IMPORT_TIME}
     from changed_charity left join (select regulator, key, names from changed_names) named using (regulator, key)
     left join (select regulator, key, cause_bits, audience_bits from changed_classes) classes using (regulator, key)
     where charity_id is null order by parent_org_id(org_id) is not null, place`,
    'charity (id, regulator, register_key)',
  );
  await tally(
    merge,
    'created',
    `select file, line, 'Create "' || name || '"' message from changed_charity where charity_id is null`,
  );
}
