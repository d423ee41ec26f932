import { Regulator } from '../../../editing/rules/registration.js';
import { OperatorError } from '../../../operator-error.js';
import type { Settings } from '../../../settings.js';
import { ccewAreas, ccewClassifications, ccewReturns } from '../ccew-facts.js';
import { ccewCharities, ccewOtherNames, ccewTrustees } from '../ccew.js';
import { ccni } from '../ccni.js';
import type { RegisterFormat } from '../format.js';
import { oscr } from '../oscr.js';

/** One file of a register. */
export interface Source {
  /** What it is called in messages, on disk and in the record of the last fetch. */
  name: string;
  url: string;
  format: RegisterFormat;
  /** It lists no active charity, so the directory says nothing about its length. */
  isOfRemoved?: boolean;
}

const CCEW_URL =
  'https://ccewuksprdoneregsadata1.blob.core.windows.net/data/txt/publicextract.TABLE.zip';
const OSCR_URL = 'https://www.oscr.org.uk/download/charity-register';
const OSCR_FORMER_URL = 'https://www.oscr.org.uk/download/charity-former-register';
const CCNI_URL =
  'https://www.charitycommissionni.org.uk/api/charity-search/exportSearchResultsToCsv/?homePageId=c0884e5e-b621-4563-a378-2b313e15c74a&pageNumber=1&sortOption=Rank%3Basc&searchText=&include=Removed';

const CCEW_TABLES = {
  charity: ccewCharities,
  charity_trustee: ccewTrustees,
  charity_other_names: ccewOtherNames,
  charity_classification: ccewClassifications,
  charity_area_of_operation: ccewAreas,
  charity_annual_return_history: ccewReturns,
};

export function sourcesOf(regulator: Regulator, settings: Settings): Source[] {
  switch (regulator) {
    case Regulator.CCEW: {
      const url = settings.FETCH_CCEW_URL ?? CCEW_URL;
      if (!url.includes('TABLE')) {
        throw new OperatorError(
          "FETCH_CCEW_URL must have the word TABLE where a table's name goes.",
        );
      }
      return Object.entries(CCEW_TABLES).map(([table, format]) => ({
        name: `publicextract.${table}.zip`,
        url: url.replaceAll('TABLE', table),
        format,
      }));
    }
    case Regulator.OSCR:
      return [
        { name: 'oscr.zip', url: settings.FETCH_OSCR_URL ?? OSCR_URL, format: oscr },
        {
          name: 'oscr-former.zip',
          url: settings.FETCH_OSCR_FORMER_URL ?? OSCR_FORMER_URL,
          format: oscr,
          isOfRemoved: true,
        },
      ];
    case Regulator.CCNI:
      return [{ name: 'ccni.csv', url: settings.FETCH_CCNI_URL ?? CCNI_URL, format: ccni }];
  }
}
