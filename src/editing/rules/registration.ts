export enum Regulator {
  CCEW = 'CCEW',
  OSCR = 'OSCR',
  CCNI = 'CCNI',
}

export interface CharityNumber {
  regulator: Regulator;
  /** As the regulator writes it: 202918, SC039042, 100012. */
  registration: string;
  /** Above 0 for a linked charity, which shares its parent's registration. */
  linked: number;
}

const ORG_ID_SCHEMES = { CCEW: 'GB-CHC', OSCR: 'GB-SC', CCNI: 'GB-NIC' } as const;

const SHAPES: readonly [Regulator, RegExp][] = [
  // The letter O is the usual slip for the zero after "SC".
  [Regulator.OSCR, /^(?:GB-SC-)?SC-?([O\d]\d{1,5})$/],
  [
    Regulator.CCNI,
    /^(?:GB-NIC?-)?(?:(?:CCNI|N\.?I\.?(?:C\.?)?)[-:/#]?)?0*(1\d{5})(?:-(\d{1,4}))?$/,
  ],
  [Regulator.CCEW, /^(?:GB-CHC-)?0*([2-9]\d{5}|[1-9]\d{6})(?:[-/](\d{1,4}))?$/],
];

/** Reads a charity number or an org id as people type it; undefined for any other shape. */
export function parseCharityNumber(typed: string): CharityNumber | undefined {
  const compact = typed.replace(/\s/g, '').toUpperCase();
  for (const [regulator, shape] of SHAPES) {
    const [, digits, linked = '0'] = shape.exec(compact) ?? [];
    if (digits === undefined) continue;
    const registration =
      regulator === Regulator.OSCR ? `SC${digits.replace('O', '0').padStart(6, '0')}` : digits;
    return { regulator, registration, linked: Number(linked) };
  }
  return undefined;
}

export function orgIdOf({ regulator, registration, linked }: CharityNumber): string {
  return `${ORG_ID_SCHEMES[regulator]}-${registration}${linked > 0 ? `-${linked}` : ''}`;
}
