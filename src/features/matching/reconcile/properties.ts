import { z } from 'zod';
import type { RunQuery } from '../../../feature.js';
import { LARGEST_PAGE_SIZE } from '../../../graph/paging/page-shape.js';
import { shown } from '../../../transfer/import/refusal.js';
import { CHARITY_TYPE, findEntities } from './entities.js';
import { badRequest, checked, checkedJson, requireAtMost, Suggestion } from './parameters.js';

interface Property {
  /** A field of `Charity`. */
  id: string;
  name: string;
  description?: string;
  /** One of its values as a cell, if that is not text. */
  cell?: (value: never) => object;
}

const description = 'Tells namesakes apart';
const money = (pounds: string): object => ({ float: Number(pounds) });
const day = (date: string): object => ({ date: `${date}T00:00:00Z` });

const PROPERTIES: Property[] = [
  { id: 'postcode', name: 'Postcode', description },
  { id: 'website', name: 'Website', description },
  { id: 'regulator', name: 'Regulator', description },
  { id: 'registration', name: 'Charity number' },
  { id: 'orgId', name: 'Org id' },
  { id: 'name', name: 'Registered name' },
  { id: 'otherNames', name: 'Other names' },
  {
    id: 'isActive',
    name: 'Status',
    cell: (isActive: boolean) => ({ str: isActive ? 'active' : 'removed' }),
  },
  { id: 'registeredOn', name: 'Date registered', cell: day },
  { id: 'removedOn', name: 'Date removed', cell: day },
  { id: 'latestIncome', name: 'Latest income', cell: money },
  { id: 'latestSpending', name: 'Latest spending', cell: money },
  { id: 'causes', name: 'Causes' },
  { id: 'audiences', name: 'Audiences' },
  { id: 'missionStatement', name: 'Mission' },
];

export function suggestProperties(parameters: unknown): object {
  const { prefix, cursor } = checked(Suggestion, parameters);
  const found = PROPERTIES.filter(({ id, name }) =>
    `${id} ${name}`.toLowerCase().includes(prefix.trim().toLowerCase()),
  );
  return { result: found.slice(cursor) };
}

const Proposal = z.object({
  type: z.string().default(CHARITY_TYPE.id),
  limit: z.coerce.number().int().min(0).optional(),
});

export function proposeProperties(parameters: unknown): object {
  const { type, limit } = checked(Proposal, parameters);
  const properties = PROPERTIES.slice(0, limit).map(({ id, name }) => ({ id, name }));
  return { type, limit, properties };
}

const Extension = z.object({
  ids: z.array(z.string()),
  properties: z.array(z.object({ id: z.string() })),
});

/** The values of some properties, for each id. An id that no charity has gets none. */
export async function extend(run: RunQuery, text: string): Promise<object> {
  const { ids, properties } = checkedJson(Extension, text, 'extend');
  requireAtMost(LARGEST_PAGE_SIZE, ids, 'ids');
  requireAtMost(LARGEST_PAGE_SIZE, properties, 'properties');
  const asked = properties.map(({ id }) => {
    const property = PROPERTIES.find((each) => each.id === id);
    if (property) return property;
    const known = PROPERTIES.map((each) => each.id).join(', ');
    throw badRequest(`There is no property ${shown(id)}. These are: ${known}.`);
  });
  const fields = PROPERTIES.filter((each) => asked.includes(each)).map(({ id }) => id);
  const charities = await findEntities<Record<string, unknown>>(run, ids, fields.join(' '));
  const rowOf = (charity: Record<string, unknown> = {}): object =>
    Object.fromEntries(
      asked.map(({ id, cell = (str) => ({ str }) }) => {
        const values = [charity[id] ?? []].flat().filter((value) => value !== '');
        return [id, values.map((value) => cell(value as never))];
      }),
    );
  return {
    meta: asked.map(({ id, name }) => ({ id, name })),
    rows: Object.fromEntries(ids.map((id, at) => [id, rowOf(charities[at])])),
  };
}
