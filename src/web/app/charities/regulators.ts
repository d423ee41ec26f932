import type { Regulator } from '../api.generated.js';

export const REGISTERS: Record<Regulator, string> = {
  CCEW: 'England and Wales',
  OSCR: 'Scotland',
  CCNI: 'Northern Ireland',
};
