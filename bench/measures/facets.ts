import { Area } from '../../src/features/area/area.entity.js';
import { AUDIENCES, CAUSES } from '../../src/features/charity/classification.js';
import { toNodeId } from '../../src/graph/schema/node.js';
import { AREA_COUNT } from '../data/facts.js';

export const DIRECTORY_PAGE = `pageInfo { hasNextPage endCursor }
  nodes { id name registration regulator missionStatement latestIncome logoUrl causes }`;
export const DIRECTORY_TOTALS = `totalCount totalIncome
  facets { causes { value count } audiences { value count } regulators { value count }
    incomeBands { minIncome maxIncome count } }`;
const DIRECTORY = `query ($filter: CharityFilter) { charities(filter: $filter) {
  ${DIRECTORY_PAGE} ${DIRECTORY_TOTALS} } }`;

const screens = (filters: object[]): string[] =>
  filters.map((filter) => JSON.stringify({ query: DIRECTORY, variables: { filter } }));

/** The directory with every facet, as it opens and after one choice. */
export function facetWorkloads(): Record<string, string[]> {
  const areaIds = Array.from({ length: AREA_COUNT / 10 }, (_, at) => toNodeId(Area, 1 + at * 10));
  const active = (filters: object[]): string[] =>
    screens(filters.map((filter) => ({ isActive: true, ...filter })));
  return {
    'every facet: the first screen': active([{}]),
    'every facet: removed charities too': screens([{}]),
    'every facet: one cause': active(CAUSES.map((cause) => ({ causes: [cause] }))),
    'every facet: one audience': active(AUDIENCES.map((audience) => ({ audiences: [audience] }))),
    'every facet: one area': active(areaIds.map((areaId) => ({ areaId }))),
  };
}
