import { Migration } from '@mikro-orm/migrations';

// Folding and searching use core PostgreSQL alone. That needs no right to create extensions, and
// unlike `unaccent`, whose rules change between versions, it is safe under stored columns.
// No "?" appears in this SQL: the driver would take it for a placeholder.

const FOLD_TEXT = String.raw`
  create function fold_text(value text) returns text
  language sql immutable parallel safe
  return case
    when octet_length(value) = char_length(value) then lower(value collate "C")
    else replace(replace(replace(replace(
      translate(
        regexp_replace(lower(normalize(value, nfkd)), '[\u0300-\u036f]', '', 'g'),
        'øØłŁđĐðÐıÆŒÞ‘’“”–—',
        'oollddddiæœþ''''""--'
      ),
      'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th') collate "C"
  end`;

const SORT_KEY = `
  create function sort_key(value text) returns text
  language sql immutable parallel safe
  return left(fold_text(value), 255)`;

const REGISTRATION_KEY = `
  create function registration_key(value text) returns text
  language sql immutable parallel safe
  return upper(replace(value, ' ', '') collate "C")`;

const SEARCH_WORDS = String.raw`
  create function search_words(folded text) returns text[]
  language sql immutable parallel safe
  return array_replace(
    array_remove(
      regexp_split_to_array(replace(folded, '&', ' and '), '[\u0001-/:-\u0060{-\u00bf]+'),
      ''
    ),
    'ltd', 'limited'
  )`;

// Each symbol is a search term of its own, so that "%" finds "100%" and nothing else.
const SEARCH_SYMBOLS = String.raw`
  create function search_symbols(folded text) returns text[]
  language sql immutable parallel safe
  return case
    when folded ~ '^[a-z0-9 ]*$' then '{}'
    else string_to_array(regexp_replace(folded, '[^!-/:-@[-\u0060{-~\u00a1-\u00bf]+', '', 'g'), null)
  end`;

// "St Mary's" and "N.S.P.C.C." are also stored without their marks, as "marys" and "nspcc".
const SEARCH_TERMS = `
  create function search_terms(folded text) returns text[]
  language sql immutable parallel safe
  return search_words(folded) || search_symbols(folded) || case
    when strpos(folded, '''') > 0 or strpos(folded, '.') > 0
    then search_words(replace(folded, '''', '')) || search_words(translate(folded, '''.', ''))
  end`;

const SEARCH_DOCUMENT = `
  create function search_document(texts text[]) returns tsvector
  language sql immutable parallel safe
  return array_to_tsvector(search_terms(fold_text(array_to_string(texts, ' '))))`;

const SEARCH_TERM = String.raw`
  create function search_term(term text) returns text
  language sql immutable parallel safe
  return '''' || replace(replace(left(term, 255), '\', '\\'), '''', '''''') || ''''`;

// Every word one slip away: a letter dropped, added or changed, or two letters swapped.
const TYPING_SLIPS = `
  create function typing_slips(word text) returns setof text
  language sql immutable parallel safe
  begin atomic
    select distinct slip
    from generate_series(0, char_length(word)) at,
      unnest(string_to_array('abcdefghijklmnopqrstuvwxyz', null) || array['']) letter,
      unnest(array[
        left(word, at) || letter || substr(word, at + 1),
        left(word, at) || letter || substr(word, at + 2),
        left(word, at) || substr(word, at + 2, 1) || substr(word, at + 1, 1) || substr(word, at + 3)
      ]) slip;
  end`;

// Terms as two queries: one for the index, and the whole. A term that is common in a sample of rows
// is left out of the first, since testing it on the few rows that the others find is far cheaper.
const SEARCH_QUERIES = `
  create function search_queries(terms text[], sample tsvector[]) returns tsquery[]
  language sql immutable parallel safe
  begin atomic
    select array[
      coalesce(string_agg(term, ' & ') filter (where hits < 8), string_agg(term, ' & ')),
      string_agg(term, ' & ')
    ]::tsquery[]
    from (select term, term::tsquery query from unnest(terms) term offset 0) parsed,
      lateral (select count(*) hits from unnest(sample) stored where stored @@ query) counted;
  end`;

const SEARCH_FINDS = `
  create function search_finds(searched regclass, terms text[], sample tsvector[]) returns boolean
  language plpgsql stable parallel safe
  set search_path from current set enable_seqscan = off
  as $$
  declare
    queries tsquery[] := search_queries(terms, sample);
    is_found boolean := queries[2] @@ any(sample);
  begin
    if not is_found then
      execute format(
        'select exists (select from %s where search @@ $1 and ts_match_vq(search, $2))', searched
      ) into is_found using queries[1], queries[2];
    end if;
    return is_found;
  end $$`;

// A term for a word that may be unfinished, or be one slip away from a word in the table.
const SEARCH_WITH_SLIPS = `
  create function search_with_slips(searched regclass, word text, sample tsvector[]) returns text
  language plpgsql stable parallel safe
  set search_path from current set enable_seqscan = off
  as $$
  declare
    slips text;
  begin
    if word ~ '^[a-z]+$' and char_length(word) between 4 and 24 then
      execute format(
        $sql$select string_agg(' | ' || slip, '') from typing_slips($1) slip
        where case when slip in (select unnest(tsvector_to_array(stored)) from unnest($2) stored)
          then true
          else exists (select from %s where search @@ slip::tsquery offset 0) end$sql$, searched
      ) into slips using word, sample;
    end if;
    return format('(%s:*%s)', search_term(word), slips);
  end $$`;

// What was typed, as search_queries on a table's "search" column. It is the first of these that
// finds a row: the words as typed, the last perhaps unfinished; every word perhaps unfinished, and
// a slip in those that no row has; a slip in any word.
const SEARCH_QUERY = String.raw`
  create function search_query(searched regclass, typed text) returns tsquery[]
  language plpgsql stable parallel safe set search_path from current
  as $$
  declare
    folded text := fold_text(typed);
    words text[] := search_words(replace(folded, '''', ''));
    symbols text[] := search_symbols(case when words = '{}' then folded
      else translate(folded, '.,;:!''"()[]/-&', '') end);
    terms text[] := array(
      select search_term(term) || case
        when place = cardinality(words) and term ~ '^\D{3,}$' then ':*' else '' end
      from unnest(words || symbols) with ordinality each_term (term, place)
    );
    sample tsvector[];
    known integer[] := '{}';
    nth integer;
  begin
    execute format('select array(select search from %s limit 400)', searched) into sample;
    if cardinality(words) between 1 and 12 and not search_finds(searched, terms, sample) then
      for nth in 1 .. cardinality(words) loop
        terms[nth] := search_term(words[nth]) || ':*';
        if search_finds(searched, terms[nth:nth], sample) then
          known := known || nth;
        else
          terms[nth] := search_with_slips(searched, words[nth], sample);
        end if;
      end loop;
      if known <> '{}' and not search_finds(searched, terms, sample) then
        foreach nth in array known loop
          terms[nth] := search_with_slips(searched, words[nth], sample);
        end loop;
      end if;
    end if;
    return search_queries(terms, sample);
  end $$`;

export class Migration20261219000100_text_functions extends Migration {
  override up(): void {
    for (const definition of [
      FOLD_TEXT,
      SORT_KEY,
      REGISTRATION_KEY,
      SEARCH_WORDS,
      SEARCH_SYMBOLS,
      SEARCH_TERMS,
      SEARCH_DOCUMENT,
      SEARCH_TERM,
      TYPING_SLIPS,
      SEARCH_QUERIES,
      SEARCH_FINDS,
      SEARCH_WITH_SLIPS,
      SEARCH_QUERY,
    ]) {
      this.addSql(definition);
    }
  }
}
