// What a feature is written with. Every name here is promised for good: docs/extending.md lists them.

export { defineFeature, type Context, type Feature } from './feature.js';

export {
  ComputedField,
  NotInWhere,
  Reads,
  ReloadedField,
  Restricted,
  StoredField,
  ToOneField,
} from './graph/schema/fields.js';
export {
  aggregateField,
  aggregateGroup,
  listQuery,
  lookupQuery,
  lookupSubscription,
  relationField,
  sqlField,
} from './graph/schema/declared-fields.js';
export { keyOfNodeId, NodeType, toNodeId } from './graph/schema/node.js';
export type { Restriction } from './graph/schema/needs.js';
export { DateScalar, DateTimeScalar, MoneyScalar } from './graph/schema/scalars.js';

export { connectionArgs, connectionType, listingOf } from './graph/schema/connection.js';
export {
  bothWays,
  bothWaysMissingLast,
  bothWaysWithinBounds,
  byBound,
  byId,
  byLinkedId,
  byValue,
} from './graph/schema/conditions.js';
export { listFilter, listOrder } from './graph/schema/list-additions.js';
export type {
  Condition,
  Listing,
  AggregateScope,
  ListScope,
  Order,
} from './graph/schema/listing.js';

export { Hints, Loader, type FindHints } from './graph/resolving/parameters.js';
export { Where, type WhereFilter } from './graph/where/where-argument.js';
export { inputError } from './graph/input-error.js';

export { BigKeyColumn, ExpressionIndex, MoneyColumn } from './db/columns.js';
export { queryPrepared } from './db/writing/prepared.js';
export { transactionClient } from './db/transaction-client.js';

export { IdArg } from './editing/arguments.js';
export type { Edit } from './editing/edit-context.js';
export { lockRecord, lockRows, noteMissing } from './editing/locks.js';
export { DeletePayload, Payload } from './editing/payload.js';
export { ForEditorsOf } from './editing/permission.js';
export { Repeatable } from './editing/repeats/repeatable.js';
export { refused, type Checked } from './editing/rules/checked.js';
export { optionalText, requiredText } from './editing/rules/text.js';
export { transact } from './editing/transact.js';
export { UploadScalar } from './editing/upload-scalar.js';
export { UserError } from './editing/user-error.js';
export { mayEdit, type Owners, type Viewer } from './editing/viewer.js';
export { adminsOnly, editorsOf } from './editing/restrictions.js';

export { historyField } from './features/history/history.queries.js';
export { Recorded, Unrecorded } from './editing/recorded.js';

export { Charity } from './features/charity/charity.entity.js';
export { charityListing } from './features/charity/charity.listing.js';
export { Beneficiary } from './features/fundraising/beneficiary.entity.js';
export { FundraisingEvent } from './features/fundraising/event.entity.js';
export { eventListing } from './features/fundraising/event.listing.js';
export { FundraisingOrganiser } from './features/fundraising/organiser.entity.js';
export { Trustee } from './features/trustee/trustee.entity.js';
export { Trusteeship } from './features/trustee/trusteeship.entity.js';

export type { CommandLine } from './feature.js';
export type { CsvListing } from './transfer/export/listing.js';
export type { FileFormat, KnownFile, Staging, UnknownFile } from './transfer/import/file-format.js';
export { tableSheet } from './transfer/sheets/table-sheet.js';
