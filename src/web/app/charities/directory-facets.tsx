import { useState, type ReactNode } from 'react';
import type { DirectoryCountsFragment } from '../api.generated.js';
import { Facet } from '../lists/facet.js';
import { AUDIENCES, CAUSES } from './classification.js';
import type { DirectoryFilters } from './directory-filters.js';
import { rangeKey, rangeName, rangeOf } from './income-range.js';
import { REGISTERS } from './regulators.js';

interface Props {
  /** Undefined until the first have arrived. */
  counts: DirectoryCountsFragment | undefined;
  filters: DirectoryFilters;
}

const nameIn = (names: Record<string, string>) => (value: string) =>
  Object.hasOwn(names, value) ? names[value] : undefined;

export function DirectoryFacets({ counts, filters }: Props): ReactNode {
  const { causes, audiences, register, income } = filters;
  // On a phone, they would push the charities off the screen.
  const [startsOpen] = useState(() => matchMedia('(width >= 56rem)').matches);
  const inUse = [causes, audiences, register, income].filter(({ applied }) => applied).length;
  return (
    <details className="facets" open={startsOpen}>
      <summary>
        Narrow the list{inUse > 0 && <span className="quiet"> · {inUse} in use</span>}
      </summary>
      {counts && <Facets counts={counts} filters={filters} />}
    </details>
  );
}

function Facets({ counts, filters }: Props & { counts: DirectoryCountsFragment }): ReactNode {
  const { matches, anyCause, anyAudience, anyIncome } = counts;
  const { causes, audiences, register, income } = filters;
  return (
    <>
      <Facet
        legend="Cause"
        isMultiple
        counts={(anyCause ?? matches).facets.causes ?? []}
        nameOf={nameIn(CAUSES)}
        control={causes.control}
      />
      <Facet
        legend="Who it helps"
        isMultiple
        counts={(anyAudience ?? matches).facets.audiences ?? []}
        nameOf={nameIn(AUDIENCES)}
        control={audiences.control}
      />
      <Facet
        legend="Register"
        counts={registerCounts(counts)}
        nameOf={nameIn(REGISTERS)}
        control={register.control}
      />
      <Facet
        legend="Income"
        counts={((anyIncome ?? matches).facets.incomeBands ?? []).map((band) => ({
          value: rangeKey(band),
          count: band.count,
        }))}
        nameOf={(key) => (rangeKey(rangeOf(key)) ? rangeName(rangeOf(key)) : undefined)}
        control={income.control}
        // A URL can hold a range that is no band.
        otherwise={matches.totalCount}
      />
    </>
  );
}

/** A charity counts under each of its registers. */
function registerCounts({
  matches,
  anyRegister,
  repeats,
}: DirectoryCountsFragment): { value: string; count: number }[] {
  const sums = new Map<string, number>();
  for (const list of anyRegister ? [anyRegister] : [matches, repeats]) {
    for (const { value, count } of list?.facets.regulators ?? []) {
      sums.set(value, (sums.get(value) ?? 0) + count);
    }
  }
  return [...sums].map(([value, count]) => ({ value, count })).sort((a, b) => b.count - a.count);
}
