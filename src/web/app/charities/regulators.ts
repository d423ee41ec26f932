import type { Regulator } from '../api.generated.js';

export const REGISTERS: Record<Regulator, string> = {
  CCEW: 'England and Wales',
  OSCR: 'Scotland',
  CCNI: 'Northern Ireland',
};

export interface RegisterEntry {
  regulatorName: string;
  url: string;
}

/** Its page on its regulator's site. A number typed by hand may be of any register, so it takes an org id. */
export function entryOf(orgId: string | null): RegisterEntry | undefined {
  const [, scheme, number, linked = '0'] = /^GB-(\w+)-(\w+)(?:-(\d+))?$/.exec(orgId ?? '') ?? [];
  const query = `?regId=${number}&subId=${linked}`;
  switch (scheme) {
    case 'CHC':
      return {
        regulatorName: 'Charity Commission',
        url: `https://register-of-charities.charitycommission.gov.uk/charity-details/${query}`,
      };
    case 'SC':
      return {
        regulatorName: 'Scottish Charity Regulator',
        url: `https://www.oscr.org.uk/about-charities/search-the-register/charity-details?number=${number}`,
      };
    case 'NIC':
      return {
        regulatorName: 'Charity Commission for Northern Ireland',
        url: `https://www.charitycommissionni.org.uk/charity-search/charity-details-page/${query}`,
      };
    default:
      return undefined;
  }
}
