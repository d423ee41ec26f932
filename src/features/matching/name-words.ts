import { KIND_WORDS, singularOf, SMALL_WORDS } from '../../search/words.js';

// What matching knows of the words of names, beyond what search does. Nothing stored rests on these.

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/).map(singularOf));

/** Two names are the same with or without these. */
export const TRIMMINGS = setOf('the limited cio scio cic plc inc incorporated');

export const RESPELT = new Map([
  ['saint', 'st'],
  ['center', 'centre'],
  ['organization', 'organisation'],
]);

/** People add and drop these, and still mean the same body. */
export const LIGHT_WORDS = setOf('trust charitable charity company organisation uk gb');

/** Beside one of these, "Fund" or "Association" names its supporters, who are another charity. */
export const INSTITUTIONS = setOf(`school college academy university nursery church chapel cathedral
  abbey parish hospital hospice museum library theatre orchestra club hall centre`);

/** With a saint's name, these are found in every town. */
export const DEDICATED = setOf('church chapel parish school hall centre playgroup preschool');

/** What a town has one of. A directory holds only some of the bodies that such words name. */
export const LOCAL_WORDS = new Set([
  ...INSTITUTIONS,
  ...setOf(`village town community memorial institute room recreation ground field allotment garden
    land poor relief sick almshouse educational education prize scholarship bequest benevolent welfare
    preschool playgroup toddler parent pta friend youth scout guide brownie shed senior sport football
    cricket resident bank foodbank baptist methodist presbyterian gospel fellowship parochial trinity`),
]);

/** They tell little of which body is meant. */
export const GENERIC_WORDS = new Set([
  ...[...KIND_WORDS, ...SMALL_WORDS].map(singularOf),
  ...LOCAL_WORDS,
  ...setOf(`public reading playing green common need general primary junior infant high grammar pre
    preparatory teacher women men citizen lunch social food catholic united reformed free evangelical
    christian mission council ecclesiastical england st holy christ all management committee project
    service support development district branch new old war jubilee victory coronation house`),
]);
