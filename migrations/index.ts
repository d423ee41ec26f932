import { Migration20261219000100_text_functions } from './Migration20261219000100_text_functions.js';
import { Migration20261219000200_graph } from './Migration20261219000200_graph.js';
import { Migration20261219000300_equal_shares } from './Migration20261219000300_equal_shares.js';
import { Migration20261219000350_past_use } from './Migration20261219000350_past_use.js';
import { Migration20261219000400_register_memory } from './Migration20261219000400_register_memory.js';
import { Migration20261219000500_logo_images_and_tokens } from './Migration20261219000500_logo_images_and_tokens.js';
import { Migration20261219000600_last_import } from './Migration20261219000600_last_import.js';
import { Migration20261220000100_one_folding } from './Migration20261220000100_one_folding.js';
import { Migration20261220000300_search_marks } from './Migration20261220000300_search_marks.js';
import { Migration20261220000400_finding } from './Migration20261220000400_finding.js';
import { Migration20261220000500_token_scopes } from './Migration20261220000500_token_scopes.js';
import { Migration20261220000600_history } from './Migration20261220000600_history.js';
import { Migration20261220000700_donations } from './Migration20261220000700_donations.js';
import { Migration20261220000710_kept_totals } from './Migration20261220000710_kept_totals.js';
import { Migration20261220000720_raised_shares } from './Migration20261220000720_raised_shares.js';
import { Migration20261220000730_follow_ups } from './Migration20261220000730_follow_ups.js';
import { Migration20261220000800_unlocked_keys } from './Migration20261220000800_unlocked_keys.js';
import { Migration20261220000900_seat_names } from './Migration20261220000900_seat_names.js';
import { Migration20261220001000_largest_gifts } from './Migration20261220001000_largest_gifts.js';
import { Migration20261220001100_covered_pages } from './Migration20261220001100_covered_pages.js';
import { Migration20261221000100_replicated_copies } from './Migration20261221000100_replicated_copies.js';
import { Migration20261221000300_request_keys } from './Migration20261221000300_request_keys.js';
import { Migration20261221000400_any_keys } from './Migration20261221000400_any_keys.js';
import { Migration20261221000500_rankings } from './Migration20261221000500_rankings.js';
import { Migration20261221000600_register_loads } from './Migration20261221000600_register_loads.js';
import { Migration20261221000700_registrations } from './Migration20261221000700_registrations.js';
import { Migration20261221001000_confined_follow_ups } from './Migration20261221001000_confined_follow_ups.js';

/** The product's own migrations, in order. A released one is never edited. */
export const migrations = [
  Migration20261219000100_text_functions,
  Migration20261219000200_graph,
  Migration20261219000300_equal_shares,
  Migration20261219000350_past_use,
  Migration20261219000400_register_memory,
  Migration20261219000500_logo_images_and_tokens,
  Migration20261219000600_last_import,
  Migration20261220000100_one_folding,
  Migration20261220000300_search_marks,
  Migration20261220000400_finding,
  Migration20261220000500_token_scopes,
  Migration20261220000600_history,
  Migration20261220000700_donations,
  Migration20261220000710_kept_totals,
  Migration20261220000720_raised_shares,
  Migration20261220000730_follow_ups,
  Migration20261220000800_unlocked_keys,
  Migration20261220000900_seat_names,
  Migration20261220001000_largest_gifts,
  Migration20261220001100_covered_pages,
  Migration20261221000100_replicated_copies,
  Migration20261221000300_request_keys,
  Migration20261221000400_any_keys,
  Migration20261221000500_rankings,
  Migration20261221000600_register_loads,
  Migration20261221000700_registrations,
  Migration20261221001000_confined_follow_ups,
];
