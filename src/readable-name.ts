const setOf = (words: string): ReadonlySet<string> => new Set(words.toUpperCase().split(' '));

/** Initials that are no word or name, so they are put right in "Cahoots Ni" too. */
const INITIALS = setOf(
  'ABC ADHD AFC BB BBC CIC CIO CVS FC GAA GAC GB GFS HIV HMS ICT II III IV IX LGBT LGBTQ NHS NI ' +
    'NSPCC PCC PFA PLC PSA PTA PTFA RAF RAOB RC RCCG RDA RFC RNIB RNLI RSPB RSPCA SCIO SSAFA U3A UK ' +
    'URC USA USPCA VII VIII WRVS XI XII YFC YMCA YWCA',
);
/** Initials that could be said as a word, and so are kept only where they came in capitals. */
const SAYABLE_INITIALS = setOf(
  'AA ABF AC AECC AIDS AQA BA BAME CAB CAF CAFOD CE CPRE DEC FA ITV LAMDA NCVO OAP OCD PA PDSA RA ' +
    'RAC REME RICS RNA RNID RSA SAS SEN SOS UBS UCL UN UNESCO UNICEF VA VI VIP WEA WI YHA',
);
/** Words and short forms whose spelling would pass for initials. */
const WORDS = setOf(
  'st sts mr mrs ms dr ltd rd mt gt sr jr nr ft revd sgts cwm bwlch crwys cwrt clwb grwp llan ' +
    'sri shri ibn ohr ahl john debt disc arc webb kidz cefn urdd ogwr ebbw bakr intl assn',
);
const SMALL_WORDS = setOf(
  'and as at by cum de du for from in of on or the to upon with y yr yn ar',
);

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’`][\p{L}\p{M}]+)*/gu;
// The consonants with which a word of English, Welsh or Gaelic can begin, and can end.
const OPENING =
  /^(?:[^AEIOUY]?|[BCFGP][LR]|[BCDFGKMPRSTWZ]H|[BCDFGHKLMNPRST]W.*|[DTW]R|S[CKLMNPQT]|S[CPT][LR]|[CPST]HR|SCH|KN|KR|GN|LL.*|FF.*|DD|TS|PS)$/;
const ENDING =
  /^(?:[^AEIOUY]?|([DFGLMNPRSTZ])\1|[LNRW][^AEIOUYHJQ]|[BCDGKMPST]H|C[KT]|[FPSX]T|M[BNP]|S[KMP]|GN|GHT|[LNRT][CST]H|[LNR][DT]T|[MN][CP]T|[LNR]ST|W[^AEIOUY]+|R[LN]D|RGH)S?$/;

function looksLikeInitials(word: string): boolean {
  if (WORDS.has(word) || !/^[A-Z]+$/.test(word)) return false;
  if (SAYABLE_INITIALS.has(word)) return true;
  const consonants = word.split(/[AEIOUY]+/);
  // W is a vowel in Welsh.
  if (consonants.length === 1) return word.length < 5 || !/^.+W.+$/.test(word);
  if (word.length > 4) return false;
  return !OPENING.test(consonants[0] ?? '') || !ENDING.test(consonants.at(-1) ?? '');
}

const capitalised = (word: string): string =>
  word.toLowerCase().replace(/^./u, (first) => first.toUpperCase());

function readableStem(stem: string, isShouted: boolean): string {
  const upper = stem.toUpperCase();
  if (INITIALS.has(upper)) return upper;
  if (/^MC(?=.*[AEIOUY])\p{L}{3,}$/u.test(upper)) return `Mc${capitalised(stem.slice(2))}`;
  if (!isShouted) return stem;
  if (/\d/.test(stem)) return stem.replace(/\p{L}{4,}/gu, (part) => readableStem(part, true));
  return looksLikeInitials(stem) ? stem : capitalised(stem);
}

function readableWord(word: string, isShouted: boolean): string {
  const [stem = '', ...rest] = word.split(/(?=['’`])/);
  const endings = rest.map((part) =>
    // O'Neill and D'Arcy, but Mary's and I'll.
    /^[ODL]$/.test(stem) && part.length > 3
      ? part.charAt(0) + capitalised(part.slice(1))
      : isShouted || /^.S$/.test(part)
        ? part.toLowerCase()
        : part,
  );
  return readableStem(stem, isShouted) + endings.join('');
}

/**
 * A name as a page shows it. Registers give names in capitals, or with a capital forced on every
 * word ("104Th Belfast Pta"). A name that somebody has cased keeps all but its ordinals as they are.
 */
export function readableName(name: string): string {
  const ordered = name.replace(/(?<=\d)(?:st|nd|rd|th)(?!\p{L})/giu, (end) => end.toLowerCase());
  const letters = name.replace(/(?<=\d)(?:st|nd|rd|th)/g, '');
  const isShouted = !/\p{Ll}/u.test(letters);
  const isForced = !/(?<![\p{L}\p{M}'’`])\p{Ll}|\p{L}\p{Lu}/u.test(letters);
  if (!isShouted && !isForced) return ordered;
  // One short word alone, such as BEAT or SANE, is as likely to be initials as not.
  if (/^[A-Z]{1,4}$/.test(name)) return name;

  return ordered.replace(WORD, (word, at: number) => {
    if (/^\d+(?:st|nd|rd|th)$/.test(word)) return word;
    const before = ordered.slice(0, at);
    const after = ordered.slice(at + word.length);
    const upper = word.toUpperCase();
    const isInside = /[\p{L}\p{N}'’,)](?: +|-)$/u.test(before) && /^[ -]+[^\s(-]/.test(after);
    if (isInside && SMALL_WORDS.has(upper) && !(upper === 'Y' && /\b\p{L} $/u.test(before))) {
      return word.toLowerCase();
    }
    // "Friends of a School", but "1st Comber A Brownies" and "J A Clark".
    if (upper === 'A' || upper === 'AN') {
      const isArticle =
        /\b(?:for|in|make|give|with|to) $/i.test(before) && /^ \p{L}{3}/u.test(after);
      if (isArticle) return word.toLowerCase();
    }
    return readableWord(word, isShouted);
  });
}
