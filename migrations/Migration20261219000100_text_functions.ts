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

// What was typed, as a query on a table's "search" column: all its words, the last one perhaps
// unfinished. Only if no row has them all may each be unfinished, or have one slip.
const SEARCH_QUERY = String.raw`
  create function search_query(searched regclass, typed text) returns tsquery
  language plpgsql stable parallel safe
  set search_path from current set enable_seqscan = off
  as $$
  declare
    folded text := fold_text(typed);
    words text[] := search_words(replace(folded, '''', ''));
    symbols text[] := search_symbols(case when words = '{}' then folded
      else translate(folded, '.,;:!''"()[]/-&', '') end);
    required text[] := array(select search_term(symbol) from unnest(symbols) symbol);
    as_typed tsquery;
    is_found boolean;
    slips text;
    word text;
  begin
    as_typed := array_to_string(required || array(
      select search_term(typed_word) || case
        when place = cardinality(words) and typed_word ~ '^\D{3,}$' then ':*' else '' end
      from unnest(words) with ordinality each_word (typed_word, place)
    ), ' & ');
    execute format('select exists (select from %s where search @@ $1)', searched)
      into is_found using as_typed;
    if is_found or cardinality(words) > 12 then
      return as_typed;
    end if;

    foreach word in array words loop
      slips := null;
      if word ~ '^[a-z]{4,24}$' then
        execute format(
          'select string_agg('' | '' || slip, '''') from typing_slips($1) slip
           where exists (select from %s where search @@ slip::tsquery offset 0)', searched
        ) into slips using word;
      end if;
      required := required || format('(%s:*%s)', search_term(word), slips);
    end loop;
    return array_to_string(required, ' & ');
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
      SEARCH_QUERY,
    ]) {
      this.addSql(definition);
    }
  }
}
