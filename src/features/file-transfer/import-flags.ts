import { requireOwner } from '../../editing/permission.js';
import type { Problems } from '../../editing/problems.js';
import type { Viewer } from '../../editing/viewer.js';
import type { Context } from '../../feature.js';
import { keyOfNodeId } from '../../graph/schema/node.js';
import type { ServedImport } from '../../transfer/import/in-server.js';
import { LIMITS } from '../../transfer/import/limits.js';
import { IGNORE } from '../../transfer/sheets/mapping.js';
import { Charity } from '../charity/charity.entity.js';
import { checkSource } from '../donation/donation-rules.js';
import { CONFINED_TO, NOT_THEIRS } from '../donation/files/confinement.js';
import { FundraisingEvent } from '../fundraising/event.entity.js';
import type { FileImportInput } from './file-import.input.js';

const LONGEST_TYPES = 1000;

/** The command's flags for an input. Throws FORBIDDEN for a recipient that is not the viewer's. */
export async function flagsOf(
  input: FileImportInput,
  viewer: Viewer,
  { database }: Context,
  problems: Problems,
): Promise<ServedImport['flags']> {
  const { charityId, eventId, source } = input;
  const em = database.orm.em.fork();
  const missing = (field: string, noun: string): void =>
    problems.add('NOT_FOUND', ['input', field], `No ${noun} has this id.`);

  if (charityId != null) {
    const charity = keyOfNodeId(Charity, charityId);
    requireOwner({ viewer }, { charity }, NOT_THEIRS);
    if (!charity || (await em.count(Charity, { id: charity })) === 0)
      missing('charityId', 'charity');
  }
  let furl: string | undefined;
  if (eventId != null) {
    const key = keyOfNodeId(FundraisingEvent, eventId);
    const event = key
      ? await em.findOne(FundraisingEvent, key, { fields: ['furl', 'organiser'] })
      : null;
    requireOwner({ viewer }, { organiser: event?.organiser.id }, NOT_THEIRS);
    if (!event) missing('eventId', 'event');
    furl = event?.furl;
  }
  if (charityId != null && eventId != null) {
    const message = 'A donation is to a charity or to an event. Give only one.';
    problems.add('INVALID', ['input', 'eventId'], message);
  }
  const columns = input.columns ?? [];
  if (columns.length > LIMITS.uploadColumns) {
    problems.add('TOO_LARGE', ['input', 'columns'], `Name up to ${LIMITS.uploadColumns} columns.`);
  }
  if ((input.giftTypes?.join(',').length ?? 0) > LONGEST_TYPES) {
    problems.add(
      'TOO_LONG',
      ['input', 'giftTypes'],
      `The types may have ${LONGEST_TYPES} characters in all.`,
    );
  }
  return {
    charity: charityId ?? undefined,
    event: furl,
    source: source == null ? undefined : problems.take(checkSource(source), ['input', 'source']),
    map: columns.map(({ heading, field }) => `${heading}=${field ?? IGNORE}`),
    dateOrder: input.dateOrder ?? undefined,
    giftTypes: input.giftTypes?.join(',') || undefined,
    addUnregistered: input.addUnregistered ?? undefined,
    [CONFINED_TO]: viewer.isAdmin ? undefined : viewer,
  };
}
