import type { CharityFilter, DirectoryQueryVariables } from '../api.generated.js';
import { optionIn, optionsIn, useFilter, type Filter } from '../lists/use-filter.js';
import { AUDIENCES, CAUSES } from './classification.js';
import { rangeOf } from './income-range.js';
import { REGISTERS } from './regulators.js';

export type DirectoryFilters = Record<
  'search' | 'area' | 'postcode' | 'status' | 'causes' | 'audiences' | 'register' | 'income',
  Filter
>;

export function useDirectoryFilters(): DirectoryFilters {
  return {
    search: useFilter('search', { isTyped: true }),
    area: useFilter('area'),
    postcode: useFilter('postcode', { isTyped: true }),
    status: useFilter('status'),
    causes: useFilter('causes'),
    audiences: useFilter('audiences'),
    register: useFilter('register'),
    income: useFilter('income'),
  };
}

/** The filter, and for each facet that is in use, the same filter without that facet. */
export function filterVariables(filters: DirectoryFilters): DirectoryQueryVariables {
  const { search, area, postcode, status } = filters;
  const causes = optionsIn(CAUSES, filters.causes);
  const audiences = optionsIn(AUDIENCES, filters.audiences);
  const regulator = optionIn(REGISTERS, filters.register);
  const { minIncome, maxIncome } = rangeOf(filters.income.applied);
  const asked: CharityFilter = {
    search: search.applied,
    areaId: area.applied,
    postcode: postcode.applied?.trim() ? postcode.applied : undefined,
    isActive: status.applied === 'all' ? undefined : status.applied !== 'inactive',
    ...{ causes, audiences, regulator, minIncome, maxIncome },
  };
  // A body has one card. Its further record may be the only one with the name, number or place that
  // is sought, and within one register there are no repeats.
  const isSought = Boolean(asked.search ?? asked.areaId ?? asked.postcode);
  const keeping = (repeats: boolean): CharityFilter =>
    isSought ? { ...asked, isRepeat: repeats } : { ...asked, isMainRegistration: !repeats };
  const filter = regulator ? asked : keeping(false);
  const hasIncome = Boolean(minIncome ?? maxIncome);
  return {
    filter,
    hasArea: Boolean(area.applied),
    areaId: area.applied ?? '',
    hasCause: Boolean(causes),
    anyCause: causes && { ...filter, causes: undefined },
    hasAudience: Boolean(audiences),
    anyAudience: audiences && { ...filter, audiences: undefined },
    hasRegister: Boolean(regulator),
    anyRegister: regulator && { ...filter, regulator: undefined },
    repeats: regulator ? undefined : keeping(true),
    hasIncome,
    anyIncome: hasIncome ? { ...filter, minIncome: undefined, maxIncome: undefined } : undefined,
  };
}
