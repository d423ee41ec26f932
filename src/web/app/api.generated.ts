// Written by "npm run codegen". Do not edit.
import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
import { gql } from '@apollo/client';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  Date: { input: string; output: string; }
  Money: { input: string; output: string; }
  DateTime: { input: string; output: string; }
  Upload: { input: File; output: File; }
};

export type EventWhere = {
  and?: InputMaybe<Array<EventWhere>>;
  or?: InputMaybe<Array<EventWhere>>;
  not?: InputMaybe<EventWhere>;
  search?: InputMaybe<Scalars['String']['input']>;
  id?: InputMaybe<IdTest>;
  version?: InputMaybe<IntTest>;
  title?: InputMaybe<TextTest>;
  description?: InputMaybe<TextTest>;
  furl?: InputMaybe<TextTest>;
  startDate?: InputMaybe<DateTest>;
  endDate?: InputMaybe<DateTest>;
  targetAmount?: InputMaybe<MoneyTest>;
  proceeds?: InputMaybe<MoneyTest>;
  organiser?: InputMaybe<FundraisingOrganiserWhere>;
  donations?: InputMaybe<DonationListWhere>;
  charities?: InputMaybe<CharityListWhere>;
};

export type IdTest = {
  eq?: InputMaybe<Scalars['ID']['input']>;
  in?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type IntTest = {
  eq?: InputMaybe<Scalars['Int']['input']>;
  gt?: InputMaybe<Scalars['Int']['input']>;
  gte?: InputMaybe<Scalars['Int']['input']>;
  lt?: InputMaybe<Scalars['Int']['input']>;
  lte?: InputMaybe<Scalars['Int']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type TextTest = {
  eq?: InputMaybe<Scalars['String']['input']>;
  in?: InputMaybe<Array<Scalars['String']['input']>>;
  startsWith?: InputMaybe<Scalars['String']['input']>;
  contains?: InputMaybe<Scalars['String']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type DateTest = {
  eq?: InputMaybe<Scalars['Date']['input']>;
  gt?: InputMaybe<Scalars['Date']['input']>;
  gte?: InputMaybe<Scalars['Date']['input']>;
  lt?: InputMaybe<Scalars['Date']['input']>;
  lte?: InputMaybe<Scalars['Date']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type MoneyTest = {
  eq?: InputMaybe<Scalars['Money']['input']>;
  gt?: InputMaybe<Scalars['Money']['input']>;
  gte?: InputMaybe<Scalars['Money']['input']>;
  lt?: InputMaybe<Scalars['Money']['input']>;
  lte?: InputMaybe<Scalars['Money']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FundraisingOrganiserWhere = {
  and?: InputMaybe<Array<FundraisingOrganiserWhere>>;
  or?: InputMaybe<Array<FundraisingOrganiserWhere>>;
  not?: InputMaybe<FundraisingOrganiserWhere>;
  search?: InputMaybe<Scalars['String']['input']>;
  id?: InputMaybe<IdTest>;
  version?: InputMaybe<IntTest>;
  name?: InputMaybe<TextTest>;
  events?: InputMaybe<EventListWhere>;
};

export type EventListWhere = {
  some?: InputMaybe<EventWhere>;
  none?: InputMaybe<EventWhere>;
  every?: InputMaybe<EventWhere>;
  count?: InputMaybe<IntTest>;
};

export type DonationListWhere = {
  some?: InputMaybe<DonationWhere>;
  none?: InputMaybe<DonationWhere>;
  every?: InputMaybe<DonationWhere>;
  count?: InputMaybe<IntTest>;
};

export type DonationWhere = {
  and?: InputMaybe<Array<DonationWhere>>;
  or?: InputMaybe<Array<DonationWhere>>;
  not?: InputMaybe<DonationWhere>;
  id?: InputMaybe<IdTest>;
  amount?: InputMaybe<MoneyTest>;
  refunded?: InputMaybe<MoneyTest>;
  receivedAt?: InputMaybe<DateTimeTest>;
  charity?: InputMaybe<CharityWhere>;
  event?: InputMaybe<EventWhere>;
};

export type DateTimeTest = {
  eq?: InputMaybe<Scalars['DateTime']['input']>;
  gt?: InputMaybe<Scalars['DateTime']['input']>;
  gte?: InputMaybe<Scalars['DateTime']['input']>;
  lt?: InputMaybe<Scalars['DateTime']['input']>;
  lte?: InputMaybe<Scalars['DateTime']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CharityWhere = {
  and?: InputMaybe<Array<CharityWhere>>;
  or?: InputMaybe<Array<CharityWhere>>;
  not?: InputMaybe<CharityWhere>;
  search?: InputMaybe<Scalars['String']['input']>;
  id?: InputMaybe<IdTest>;
  version?: InputMaybe<IntTest>;
  name?: InputMaybe<TextTest>;
  otherNames?: InputMaybe<TextListTest>;
  acronym?: InputMaybe<TextTest>;
  registration?: InputMaybe<TextTest>;
  regulator?: InputMaybe<RegulatorTest>;
  orgId?: InputMaybe<TextTest>;
  missionStatement?: InputMaybe<TextTest>;
  isActive?: InputMaybe<BooleanTest>;
  registeredOn?: InputMaybe<DateTest>;
  removedOn?: InputMaybe<DateTest>;
  website?: InputMaybe<TextTest>;
  postcode?: InputMaybe<TextTest>;
  latestIncome?: InputMaybe<MoneyTest>;
  latestSpending?: InputMaybe<MoneyTest>;
  causes?: InputMaybe<CauseListTest>;
  audiences?: InputMaybe<AudienceListTest>;
  isLinked?: InputMaybe<BooleanTest>;
  parent?: InputMaybe<CharityWhere>;
  logo?: InputMaybe<LogoWhere>;
  createdAt?: InputMaybe<DateTimeTest>;
  updatedAt?: InputMaybe<DateTimeTest>;
  linkedCharities?: InputMaybe<CharityListWhere>;
  areas?: InputMaybe<AreaListWhere>;
  donations?: InputMaybe<DonationListWhere>;
  financialYears?: InputMaybe<FinancialYearListWhere>;
  events?: InputMaybe<EventListWhere>;
  otherRegistrations?: InputMaybe<CharityListWhere>;
  trustees?: InputMaybe<TrusteeListWhere>;
};

export type TextListTest = {
  hasAny?: InputMaybe<Array<Scalars['String']['input']>>;
  hasAll?: InputMaybe<Array<Scalars['String']['input']>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type RegulatorTest = {
  eq?: InputMaybe<Regulator>;
  in?: InputMaybe<Array<Regulator>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type BooleanTest = {
  eq?: InputMaybe<Scalars['Boolean']['input']>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CauseListTest = {
  hasAny?: InputMaybe<Array<Cause>>;
  hasAll?: InputMaybe<Array<Cause>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type AudienceListTest = {
  hasAny?: InputMaybe<Array<Audience>>;
  hasAll?: InputMaybe<Array<Audience>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type LogoWhere = {
  and?: InputMaybe<Array<LogoWhere>>;
  or?: InputMaybe<Array<LogoWhere>>;
  not?: InputMaybe<LogoWhere>;
  fileName?: InputMaybe<TextTest>;
  contentType?: InputMaybe<TextTest>;
  byteSize?: InputMaybe<IntTest>;
  width?: InputMaybe<IntTest>;
  height?: InputMaybe<IntTest>;
};

export type CharityListWhere = {
  some?: InputMaybe<CharityWhere>;
  none?: InputMaybe<CharityWhere>;
  every?: InputMaybe<CharityWhere>;
  count?: InputMaybe<IntTest>;
};

export type AreaListWhere = {
  some?: InputMaybe<AreaWhere>;
  none?: InputMaybe<AreaWhere>;
  every?: InputMaybe<AreaWhere>;
  count?: InputMaybe<IntTest>;
};

export type AreaWhere = {
  and?: InputMaybe<Array<AreaWhere>>;
  or?: InputMaybe<Array<AreaWhere>>;
  not?: InputMaybe<AreaWhere>;
  search?: InputMaybe<Scalars['String']['input']>;
  id?: InputMaybe<IdTest>;
  name?: InputMaybe<TextTest>;
  kind?: InputMaybe<AreaKindTest>;
  charities?: InputMaybe<CharityListWhere>;
};

export type AreaKindTest = {
  eq?: InputMaybe<AreaKind>;
  in?: InputMaybe<Array<AreaKind>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FinancialYearListWhere = {
  some?: InputMaybe<FinancialYearWhere>;
  none?: InputMaybe<FinancialYearWhere>;
  every?: InputMaybe<FinancialYearWhere>;
  count?: InputMaybe<IntTest>;
};

export type FinancialYearWhere = {
  and?: InputMaybe<Array<FinancialYearWhere>>;
  or?: InputMaybe<Array<FinancialYearWhere>>;
  not?: InputMaybe<FinancialYearWhere>;
  endsOn?: InputMaybe<DateTest>;
  income?: InputMaybe<MoneyTest>;
  spending?: InputMaybe<MoneyTest>;
};

export type TrusteeListWhere = {
  some?: InputMaybe<TrusteeWhere>;
  none?: InputMaybe<TrusteeWhere>;
  every?: InputMaybe<TrusteeWhere>;
  count?: InputMaybe<IntTest>;
};

export type TrusteeWhere = {
  and?: InputMaybe<Array<TrusteeWhere>>;
  or?: InputMaybe<Array<TrusteeWhere>>;
  not?: InputMaybe<TrusteeWhere>;
  search?: InputMaybe<Scalars['String']['input']>;
  id?: InputMaybe<IdTest>;
  name?: InputMaybe<TextTest>;
  kind?: InputMaybe<TrusteeKindTest>;
  charities?: InputMaybe<CharityListWhere>;
};

export type TrusteeKindTest = {
  eq?: InputMaybe<TrusteeKind>;
  in?: InputMaybe<Array<TrusteeKind>>;
  isNull?: InputMaybe<Scalars['Boolean']['input']>;
};

export type EventFilter = {
  search?: InputMaybe<Scalars['String']['input']>;
  runningAt?: InputMaybe<Scalars['Date']['input']>;
  startsOnOrAfter?: InputMaybe<Scalars['Date']['input']>;
  startsOnOrBefore?: InputMaybe<Scalars['Date']['input']>;
  endsOnOrAfter?: InputMaybe<Scalars['Date']['input']>;
  charityId?: InputMaybe<Scalars['ID']['input']>;
  organiserId?: InputMaybe<Scalars['ID']['input']>;
};

export type EventOrder =
  | 'START_ASC'
  | 'START_DESC'
  | 'TITLE_ASC'
  | 'TITLE_DESC'
  | 'RAISED_DESC';

export type DonationFilter = {
  receivedOnOrAfter?: InputMaybe<Scalars['Date']['input']>;
  receivedOnOrBefore?: InputMaybe<Scalars['Date']['input']>;
};

export type DonationOrder =
  | 'RECEIVED_DESC'
  | 'RECEIVED_ASC'
  | 'AMOUNT_DESC';

export type Cause =
  | 'ANIMALS'
  | 'ARMED_FORCES_AND_RESCUE'
  | 'ARTS_AND_HERITAGE'
  | 'COMMUNITY'
  | 'DISABILITY_AND_CARE'
  | 'EDUCATION'
  | 'ENVIRONMENT'
  | 'HEALTH'
  | 'HOUSING'
  | 'HUMAN_RIGHTS'
  | 'OVERSEAS_AID'
  | 'POVERTY'
  | 'RELIGION'
  | 'SPORT_AND_RECREATION'
  | 'OTHER';

export type Audience =
  | 'CHILDREN'
  | 'OLDER_PEOPLE'
  | 'DISABLED_PEOPLE'
  | 'ETHNIC_GROUPS'
  | 'OTHER_CHARITIES'
  | 'GENERAL_PUBLIC'
  | 'OTHER';

export type Regulator =
  | 'CCEW'
  | 'OSCR'
  | 'CCNI';

export type CharityFilter = {
  search?: InputMaybe<Scalars['String']['input']>;
  registration?: InputMaybe<Scalars['String']['input']>;
  regulator?: InputMaybe<Regulator>;
  isActive?: InputMaybe<Scalars['Boolean']['input']>;
  minIncome?: InputMaybe<Scalars['Money']['input']>;
  maxIncome?: InputMaybe<Scalars['Money']['input']>;
  about?: InputMaybe<Scalars['String']['input']>;
  causes?: InputMaybe<Array<Cause>>;
  audiences?: InputMaybe<Array<Audience>>;
  postcode?: InputMaybe<Scalars['String']['input']>;
  isLinked?: InputMaybe<Scalars['Boolean']['input']>;
  areaId?: InputMaybe<Scalars['ID']['input']>;
  hasEventRunningAt?: InputMaybe<Scalars['Date']['input']>;
  isMainRegistration?: InputMaybe<Scalars['Boolean']['input']>;
  isRepeat?: InputMaybe<Scalars['Boolean']['input']>;
  trusteeId?: InputMaybe<Scalars['ID']['input']>;
};

export type CharityOrder =
  | 'RELEVANCE'
  | 'NAME_ASC'
  | 'NAME_DESC'
  | 'INCOME_ASC'
  | 'INCOME_DESC'
  | 'REGISTERED_ASC'
  | 'REGISTERED_DESC'
  | 'RAISED_DESC'
  | 'BOARD_SIZE_DESC';

export type TrusteeKind =
  | 'PERSON'
  | 'ORGANISATION';

export type NameFilter = {
  search?: InputMaybe<Scalars['String']['input']>;
};

export type NameOrder =
  | 'NAME_ASC'
  | 'NAME_DESC';

export type AreaKind =
  | 'LOCAL_AUTHORITY'
  | 'REGION'
  | 'COUNTRY';

export type CharityClue = {
  name: Scalars['String']['input'];
  postcode?: InputMaybe<Scalars['String']['input']>;
  website?: InputMaybe<Scalars['String']['input']>;
  regulator?: InputMaybe<Regulator>;
};

export type ChangeFilter = {
  recordId?: InputMaybe<Scalars['ID']['input']>;
};

export type FileImportStep =
  | 'OPENING'
  | 'READING'
  | 'COMPARING'
  | 'WRITING'
  | 'TIDYING';

export type UserErrorCode =
  | 'REQUIRED'
  | 'INVALID'
  | 'TOO_LONG'
  | 'TOO_LARGE'
  | 'TAKEN'
  | 'NOT_FOUND'
  | 'STALE_VERSION'
  | 'IN_USE';

export type CharityCreateInput = {
  acronym?: InputMaybe<Scalars['String']['input']>;
  missionStatement?: InputMaybe<Scalars['String']['input']>;
  website?: InputMaybe<Scalars['String']['input']>;
  postcode?: InputMaybe<Scalars['String']['input']>;
  otherNames?: InputMaybe<Array<Scalars['String']['input']>>;
  regulator?: InputMaybe<Regulator>;
  orgId?: InputMaybe<Scalars['String']['input']>;
  registeredOn?: InputMaybe<Scalars['Date']['input']>;
  removedOn?: InputMaybe<Scalars['Date']['input']>;
  latestIncome?: InputMaybe<Scalars['Money']['input']>;
  latestSpending?: InputMaybe<Scalars['Money']['input']>;
  causes?: InputMaybe<Array<Cause>>;
  audiences?: InputMaybe<Array<Audience>>;
  areaIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  logo?: InputMaybe<Scalars['Upload']['input']>;
  name: Scalars['String']['input'];
  registration: Scalars['String']['input'];
  isActive?: Scalars['Boolean']['input'];
  trustees?: InputMaybe<Array<TrusteeSeatInput>>;
};

export type TrusteeSeatInput = {
  id?: InputMaybe<Scalars['ID']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  kind?: InputMaybe<TrusteeKind>;
  role?: InputMaybe<Scalars['String']['input']>;
  isChair?: InputMaybe<Scalars['Boolean']['input']>;
  appointedOn?: InputMaybe<Scalars['Date']['input']>;
};

export type CharityUpdateInput = {
  acronym?: InputMaybe<Scalars['String']['input']>;
  missionStatement?: InputMaybe<Scalars['String']['input']>;
  website?: InputMaybe<Scalars['String']['input']>;
  postcode?: InputMaybe<Scalars['String']['input']>;
  otherNames?: InputMaybe<Array<Scalars['String']['input']>>;
  regulator?: InputMaybe<Regulator>;
  orgId?: InputMaybe<Scalars['String']['input']>;
  registeredOn?: InputMaybe<Scalars['Date']['input']>;
  removedOn?: InputMaybe<Scalars['Date']['input']>;
  latestIncome?: InputMaybe<Scalars['Money']['input']>;
  latestSpending?: InputMaybe<Scalars['Money']['input']>;
  causes?: InputMaybe<Array<Cause>>;
  audiences?: InputMaybe<Array<Audience>>;
  areaIds?: InputMaybe<Array<Scalars['ID']['input']>>;
  logo?: InputMaybe<Scalars['Upload']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  registration?: InputMaybe<Scalars['String']['input']>;
  isActive?: InputMaybe<Scalars['Boolean']['input']>;
  trustees?: InputMaybe<Array<TrusteeSeatInput>>;
};

export type DonationInput = {
  source: Scalars['String']['input'];
  reference: Scalars['String']['input'];
  charityId?: InputMaybe<Scalars['ID']['input']>;
  eventId?: InputMaybe<Scalars['ID']['input']>;
  amount: Scalars['Money']['input'];
  receivedAt?: InputMaybe<Scalars['DateTime']['input']>;
  isGiftAided?: Scalars['Boolean']['input'];
  donorName?: InputMaybe<Scalars['String']['input']>;
  message?: InputMaybe<Scalars['String']['input']>;
  showsDonor?: Scalars['Boolean']['input'];
};

export type EventCreateInput = {
  title: Scalars['String']['input'];
  description: Scalars['String']['input'];
  furl?: InputMaybe<Scalars['String']['input']>;
  startDate: Scalars['Date']['input'];
  endDate: Scalars['Date']['input'];
  targetAmount: Scalars['Money']['input'];
  proceeds?: InputMaybe<Scalars['Money']['input']>;
  organiserId: Scalars['ID']['input'];
  charityIds: Array<Scalars['ID']['input']>;
};

export type EventUpdateInput = {
  title?: InputMaybe<Scalars['String']['input']>;
  description?: InputMaybe<Scalars['String']['input']>;
  furl?: InputMaybe<Scalars['String']['input']>;
  startDate?: InputMaybe<Scalars['Date']['input']>;
  endDate?: InputMaybe<Scalars['Date']['input']>;
  targetAmount?: InputMaybe<Scalars['Money']['input']>;
  proceeds?: InputMaybe<Scalars['Money']['input']>;
  organiserId?: InputMaybe<Scalars['ID']['input']>;
  charityIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type OrganiserInput = {
  name: Scalars['String']['input'];
};

export type FileImportInput = {
  file: Scalars['Upload']['input'];
  dryRun?: Scalars['Boolean']['input'];
  charityId?: InputMaybe<Scalars['ID']['input']>;
  eventId?: InputMaybe<Scalars['ID']['input']>;
  source?: InputMaybe<Scalars['String']['input']>;
  columns?: InputMaybe<Array<FileImportColumnInput>>;
  dateOrder?: InputMaybe<FileDateOrder>;
  giftTypes?: InputMaybe<Array<Scalars['String']['input']>>;
  addUnregistered?: InputMaybe<Scalars['Boolean']['input']>;
  progressKey?: InputMaybe<Scalars['String']['input']>;
};

export type FileImportColumnInput = {
  heading: Scalars['String']['input'];
  field?: InputMaybe<Scalars['String']['input']>;
};

export type FileDateOrder =
  | 'DAY_FIRST'
  | 'MONTH_FIRST';

export type TrusteeUpdateInput = {
  name?: InputMaybe<Scalars['String']['input']>;
  kind?: InputMaybe<TrusteeKind>;
};

export type LoadVia =
  | 'POPULATE'
  | 'DATALOADER';

export type OwnRecordsQueryVariables = Exact<{
  withCharities: Scalars['Boolean']['input'];
}>;


export type OwnRecordsQuery = { viewer: { charities?: Array<CharityCardFragment>, organisers: Array<{ id: string, name: string, events: { totalCount: number, nodes: Array<(
          EventCardFragment
          & EventSharesFragment
        )> } }> } | null };

export type RightsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type RightsQuery = { node:
    | { viewerCanEdit: boolean, id: string }
    | { viewerCanEdit: boolean, id: string }
    | { viewerCanEdit: boolean, id: string }
    | { viewerCanEdit: boolean, id: string }
    | { id: string }
    | { id: string }
   | null };

export type ViewerQueryVariables = Exact<{ [key: string]: never; }>;


export type ViewerQuery = { viewer: { name: string, canEdit: boolean, isAdmin: boolean, organisers: Array<{ id: string, name: string }> } | null };

export type AreaNameFragment = { name: string };

export type MatchingAreasQueryVariables = Exact<{
  search: Scalars['String']['input'];
}>;


export type MatchingAreasQuery = { matches: { nodes: Array<{ id: string, name: string, kind: AreaKind }> } };

export type MatchingTrusteesQueryVariables = Exact<{
  search: Scalars['String']['input'];
}>;


export type MatchingTrusteesQuery = { matches: { nodes: Array<{ id: string, name: string, kind: TrusteeKind, viewerCanEdit: boolean, charities: { nodes: Array<{ id: string, name: string }> } }> } };

export type BoardSeatFragment = { role: string, isChair: boolean, appointedOn: string | null, node: { id: string, name: string, kind: TrusteeKind } };

export type CharityLinkFragment = { id: string, name: string, acronym: string | null, orgId: string | null };

export type RegistrationFragment = { id: string, registration: string, regulator: Regulator | null, isActive: boolean };

export type CharityCardFragment = (
  { latestIncome: string | null, missionStatement: string | null, otherRegistrations: Array<RegistrationFragment>, logo: { id: string, thumbnailUrl: string } | null }
  & CharityLinkFragment
  & RegistrationFragment
);

export type CharityFactsFragment = (
  { orgId: string | null, otherNames: Array<string>, website: string | null, postcode: string | null, totalRaised: string, parent: CharityLinkFragment | null, otherRegistrations: Array<(
    CharityLinkFragment
    & RegistrationFragment
  )> }
  & RegistrationFragment
);

export type AlreadyHereQueryVariables = Exact<{
  clues: Array<CharityClue> | CharityClue;
}>;


export type AlreadyHereQuery = { charityMatches: Array<{ candidates: Array<{ charity: CandidateFragment }> }> };

export type CharityToEditQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type CharityToEditQuery = { charity: (
    { version: number, viewerCanEdit: boolean, registration: string, missionStatement: string | null, isActive: boolean, website: string | null, postcode: string | null, causes: Array<Cause>, audiences: Array<Audience>, logo: { id: string, url: string } | null, trustees: { edges: Array<SeatToEditFragment>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } }
    & CharityLinkFragment
  ) | null };

export type SeatToEditFragment = { role: string, isChair: boolean, appointedOn: string | null, node: { id: string, name: string, kind: TrusteeKind, viewerCanEdit: boolean } };

export type AreasToEditQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type AreasToEditQuery = { charity: { id: string, version: number, areas: { edges: Array<{ node: { id: string, name: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } } | null };

export type CharityLeadFragment = (
  { registeredOn: string | null, removedOn: string | null, latestIncome: string | null, latestSpending: string | null, missionStatement: string | null, otherRegistrations: Array<(
    CharityLinkFragment
    & RegistrationFragment
  )> }
  & RegistrationFragment
);

export type CharityPageQueryVariables = Exact<{
  id?: InputMaybe<Scalars['ID']['input']>;
  acronym?: InputMaybe<Scalars['String']['input']>;
  orgId?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
  eventsFirst?: InputMaybe<Scalars['Int']['input']>;
  eventsAfter?: InputMaybe<Scalars['String']['input']>;
  eventsLast?: InputMaybe<Scalars['Int']['input']>;
  eventsBefore?: InputMaybe<Scalars['String']['input']>;
  linkedFirst?: InputMaybe<Scalars['Int']['input']>;
  linkedAfter?: InputMaybe<Scalars['String']['input']>;
  linkedLast?: InputMaybe<Scalars['Int']['input']>;
  linkedBefore?: InputMaybe<Scalars['String']['input']>;
}>;


export type CharityPageQuery = { charity: (
    { logo: { id: string, url: string } | null }
    & CharityLinkFragment
    & CharityFactsFragment
    & CharityWorkFragment
    & CharityLeadFragment
  ) & (CharityBelowFoldFragment | CharityBelowFoldFragment) | null };

export type CharityBelowFoldFragment = (
  { trustees: { totalCount: number, edges: Array<BoardSeatFragment>, pageInfo: PagerFragment }, linkedCharities: LinkedCharitiesFragment }
  & CharityYearsFragment
  & CharityTakingsFragment
  & NetworkFragment
);

export type CharityLiveSubscriptionVariables = Exact<{
  id: Scalars['ID']['input'];
  eventsFirst?: InputMaybe<Scalars['Int']['input']>;
  eventsAfter?: InputMaybe<Scalars['String']['input']>;
  eventsLast?: InputMaybe<Scalars['Int']['input']>;
  eventsBefore?: InputMaybe<Scalars['String']['input']>;
}>;


export type CharityLiveSubscription = { charityChanged: (
    { id: string }
    & CharityTakingsFragment
  ) | null };

export type CharityTakingsFragment = (
  { totalRaised: string, events: { totalCount: number, edges: Array<{ raisedShare: string, node: EventCardFragment }>, pageInfo: PagerFragment } }
  & GivingFragment
);

export type CharityWorkFragment = { causes: Array<Cause>, audiences: Array<Audience>, areas: { totalCount: number, nodes: Array<{ id: string, name: string }> } };

export type CharitySavedFragment = { charity: CharityLinkFragment | null, userErrors: Array<ProblemFragment> };

export type CreateCharityMutationVariables = Exact<{
  input: CharityCreateInput;
  requestKey: Scalars['String']['input'];
}>;


export type CreateCharityMutation = { charityCreate: CharitySavedFragment | null };

export type UpdateCharityMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  version?: InputMaybe<Scalars['Int']['input']>;
  input: CharityUpdateInput;
  requestKey: Scalars['String']['input'];
}>;


export type UpdateCharityMutation = { charityUpdate: CharitySavedFragment | null };

export type DeleteCharityMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteCharityMutation = { charityDelete: { deletedId: string | null, userErrors: Array<ProblemFragment> } | null };

export type CharityYearsFragment = { financialYears: { nodes: Array<{ endsOn: string, income: string | null, spending: string | null }> } };

export type DirectoryQueryVariables = Exact<{
  filter?: InputMaybe<CharityFilter>;
  orderBy?: InputMaybe<CharityOrder>;
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
  hasArea: Scalars['Boolean']['input'];
  areaId: Scalars['ID']['input'];
  hasCause: Scalars['Boolean']['input'];
  anyCause?: InputMaybe<CharityFilter>;
  hasAudience: Scalars['Boolean']['input'];
  anyAudience?: InputMaybe<CharityFilter>;
  hasRegister: Scalars['Boolean']['input'];
  anyRegister?: InputMaybe<CharityFilter>;
  repeats?: InputMaybe<CharityFilter>;
  hasIncome: Scalars['Boolean']['input'];
  anyIncome?: InputMaybe<CharityFilter>;
}>;


export type DirectoryQuery = { charities: { nodes: Array<CharityCardFragment>, pageInfo: PagerFragment }, area?:
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | (
      { id: string }
      & AreaNameFragment
    )
    | { id: string }
   | null } & (DirectoryCountsFragment | DirectoryCountsFragment);

export type DirectoryCountsFragment = { matches: { totalCount: number, facets: { causes?: Array<{ value: Cause, count: number }>, audiences?: Array<{ value: Audience, count: number }>, regulators?: Array<{ value: Regulator, count: number }>, incomeBands?: Array<{ minIncome: string | null, maxIncome: string | null, count: number }> } }, anyCause?: { facets: { causes: Array<{ value: Cause, count: number }> } }, anyAudience?: { facets: { audiences: Array<{ value: Audience, count: number }> } }, anyRegister?: { facets: { regulators: Array<{ value: Regulator, count: number }> } }, repeats?: { facets: { regulators: Array<{ value: Regulator, count: number }> } }, anyIncome?: { facets: { incomeBands: Array<{ minIncome: string | null, maxIncome: string | null, count: number }> } } };

export type LinkedCharitiesFragment = { totalCount: number, nodes: Array<(
    { isActive: boolean }
    & CharityLinkFragment
  )>, pageInfo: PagerFragment };

export type DonationRowFragment = (
  { giftAid: string, details: { source: string, reference: string, donorName: string | null, message: string | null, showsDonor: boolean, isAnonymised: boolean } | null }
  & GiftFragment
);

export type DonationSavedFragment = { donation: DonationRowFragment | null, userErrors: Array<ProblemFragment> };

export type RecordDonationMutationVariables = Exact<{
  input: DonationInput;
  requestKey: Scalars['String']['input'];
}>;


export type RecordDonationMutation = { donationRecord: (
    { isRepeat: boolean | null }
    & DonationSavedFragment
  ) | null };

export type RefundDonationMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  total: Scalars['Money']['input'];
}>;


export type RefundDonationMutation = { donationRefund: DonationSavedFragment | null };

export type AnonymiseDonationMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type AnonymiseDonationMutation = { donationAnonymise: DonationSavedFragment | null };

export type DeleteDonationMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteDonationMutation = { donationDelete: { deletedId: string | null, userErrors: Array<ProblemFragment> } | null };

export type DonationsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  filter?: InputMaybe<DonationFilter>;
  orderBy?: InputMaybe<DonationOrder>;
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type DonationsQuery = { node:
    | { __typename: 'FundraisingOrganiser' }
    | (
      { __typename: 'FundraisingEvent', donations: DonationListFragment }
      & EventLinkFragment
    )
    | { __typename: 'Trustee' }
    | (
      { __typename: 'Charity', donations: DonationListFragment }
      & CharityLinkFragment
    )
    | { __typename: 'Area' }
    | { __typename: 'Donation' }
   | null };

export type DonationListFragment = { totalCount: number, totalAmount: string, nodes: Array<DonationRowFragment>, pageInfo: PagerFragment };

export type GivingFragment = { donations: { totalCount: number, totalAmount: string, byMonth: Array<{ month: string, amount: string }> } };

export type DonationRecipientQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DonationRecipientQuery = { node:
    | { __typename: 'FundraisingOrganiser' }
    | (
      { __typename: 'FundraisingEvent' }
      & EventLinkFragment
    )
    | { __typename: 'Trustee' }
    | (
      { __typename: 'Charity' }
      & CharityLinkFragment
    )
    | { __typename: 'Area' }
    | { __typename: 'Donation' }
   | null };

export type GiftFragment = { id: string, amount: string, refunded: string, receivedAt: string, donorName: string | null, message: string | null };

export type SupportersFragment = { donations: { totalCount: number, totalAmount: string, nodes: Array<GiftFragment> } };

export type EventLinkFragment = { id: string, title: string, furl: string };

export type EventCardFragment = (
  { startDate: string, endDate: string, organiser: { id: string, name: string } }
  & EventLinkFragment
  & ProgressFragment
);

export type EventSharesFragment = { charities: { totalCount: number, edges: Array<{ raisedShare: string, node: { id: string, name: string } }> } };

export type EventToEditQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type EventToEditQuery = { event: (
    { version: number, viewerCanEdit: boolean, description: string, proceeds: string, charities: { edges: Array<{ position: number, node: { id: string, name: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } }
    & EventCardFragment
  ) | null };

export type MatchingCharitiesQueryVariables = Exact<{
  search: Scalars['String']['input'];
}>;


export type MatchingCharitiesQuery = { matches: { nodes: Array<{ id: string, name: string, registration: string, isActive: boolean }> } };

export type MatchingOrganisersQueryVariables = Exact<{
  search: Scalars['String']['input'];
}>;


export type MatchingOrganisersQuery = { matches: { nodes: Array<{ id: string, name: string }> } };

export type EventPageQueryVariables = Exact<{
  furl: Scalars['String']['input'];
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type EventPageQuery = { event: (
    { description: string }
    & EventCardFragment
    & EventTakingsFragment
  ) & (SupportersFragment | SupportersFragment) | null };

export type EventLiveSubscriptionVariables = Exact<{
  id: Scalars['ID']['input'];
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type EventLiveSubscription = { eventChanged: (
    { id: string }
    & EventTakingsFragment
    & SupportersFragment
  ) | null };

export type EventTakingsFragment = (
  { proceeds: string, donations: { totalAmount: string }, charities: { totalCount: number, edges: Array<{ raisedShare: string, targetShare: string, node: CharityCardFragment }>, pageInfo: PagerFragment } }
  & ProgressFragment
);

export type EventSavedFragment = { event: { id: string, furl: string } | null, userErrors: Array<ProblemFragment> };

export type CreateEventMutationVariables = Exact<{
  input: EventCreateInput;
  requestKey: Scalars['String']['input'];
}>;


export type CreateEventMutation = { eventCreate: EventSavedFragment | null };

export type UpdateEventMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  version?: InputMaybe<Scalars['Int']['input']>;
  input: EventUpdateInput;
  requestKey: Scalars['String']['input'];
}>;


export type UpdateEventMutation = { eventUpdate: EventSavedFragment | null };

export type DeleteEventMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteEventMutation = { eventDelete: { deletedId: string | null, userErrors: Array<ProblemFragment> } | null };

export type EventsQueryVariables = Exact<{
  filter?: InputMaybe<EventFilter>;
  orderBy?: InputMaybe<EventOrder>;
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type EventsQuery = { events: { totalCount: number, nodes: Array<(
      EventCardFragment
      & EventSharesFragment
    )>, pageInfo: PagerFragment } };

export type ProgressFragment = { raised: string, targetAmount: string };

export type FilesQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  isOfOne: Scalars['Boolean']['input'];
}>;


export type FilesQuery = { fileTransferOptions: { maxImportBytes: number, exports: Array<string> } | null, node?:
    | { __typename: 'FundraisingOrganiser' }
    | (
      { __typename: 'FundraisingEvent' }
      & EventLinkFragment
    )
    | { __typename: 'Trustee' }
    | (
      { __typename: 'Charity' }
      & CharityLinkFragment
    )
    | { __typename: 'Area' }
    | { __typename: 'Donation' }
   | null };

export type ImportFileMutationVariables = Exact<{
  input: FileImportInput;
}>;


export type ImportFileMutation = { fileImport: ImportResultFragment | null };

export type ImportResultFragment = { summary: { created: number, updated: number, unchanged: number, skipped: number, refusedTables: number } | null, tables: Array<ImportedTableFragment>, userErrors: Array<{ code: UserErrorCode, field: Array<string>, message: string }> };

export type ImportedTableFragment = { name: string, isRefused: boolean, fields: Array<string>, problemCount: number, notes: Array<string>, columns: Array<{ heading: string, field: string | null, example: string | null }>, sums: { gifts: number, gross: string, refunds: string, net: string } | null, problems: Array<{ line: number | null, column: string | null, message: string }> };

export type ImportProgressQueryVariables = Exact<{
  key: Scalars['String']['input'];
}>;


export type ImportProgressQuery = { fileImportProgress: { step: FileImportStep, fraction: number } | null };

export type ProblemFragment = { code: UserErrorCode, message: string, field: Array<string> };

export type ChangeListFragment = { totalCount: number, edges: Array<{ cursor: string, node: ChangeEntryFragment }>, pageInfo: PagerFragment };

export type ChangeEntryFragment = { at: string, actor: string, action: string, recordId: string | null, fields: Array<{ name: string, before: string | null, after: string | null }> };

export type EraseTrusteeMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type EraseTrusteeMutation = { trusteeErase: { deletedId: string | null, userErrors: Array<ProblemFragment> } | null };

export type RecordHistoryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  isAdmin: Scalars['Boolean']['input'];
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type RecordHistoryQuery = { record:
    | { name: string, id: string }
    | { furl: string, id: string, name: string }
    | { name: string, id: string }
    | { name: string, id: string }
    | { id: string }
    | { id: string }
   | null, changes?: ChangeListFragment | null, own?:
    | { id: string }
    | { id: string, history: ChangeListFragment | null }
    | { id: string }
    | { id: string, history: ChangeListFragment | null }
    | { id: string }
    | { id: string }
   | null };

export type AllChangesQueryVariables = Exact<{
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type AllChangesQuery = { changes: ChangeListFragment | null };

export type RecordNamesQueryVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
}>;


export type RecordNamesQuery = { nodes: Array<
    | { name: string, id: string }
    | { furl: string, id: string, name: string }
    | { name: string, id: string }
    | { name: string, id: string }
    | { id: string }
    | { id: string }
   | null> };

export type PagerFragment = { hasPreviousPage: boolean, hasNextPage: boolean, startCursor: string | null, endCursor: string | null };

export type MatchNamesQueryVariables = Exact<{
  clues: Array<CharityClue> | CharityClue;
}>;


export type MatchNamesQuery = { charityMatches: Array<{ charity: { id: string } | null, candidates: Array<{ charity: CandidateFragment }> }> };

export type CandidateFragment = (
  { registration: string, regulator: Regulator | null, isActive: boolean, postcode: string | null }
  & CharityLinkFragment
);

export type NetworkFragment = (
  { allTrustees: { totalCount: number, nodes: Array<{ id: string, name: string, charities: { totalCount: number, nodes: Array<CharityLinkFragment> } }> }, allEvents: { totalCount: number, nodes: Array<(
      { charities: { totalCount: number, nodes: Array<CharityLinkFragment> } }
      & EventLinkFragment
    )> }, connectedCharities: { totalCount: number, edges: Array<{ sharedTrusteeCount: number, node: CharityLinkFragment }> } }
  & CharityLinkFragment
);

export type NeighboursQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type NeighboursQuery = { node:
    | { __typename: 'FundraisingOrganiser' }
    | { __typename: 'FundraisingEvent', charities: { totalCount: number, nodes: Array<CharityLinkFragment> } }
    | { __typename: 'Trustee', charities: { totalCount: number, nodes: Array<CharityLinkFragment> } }
    | { __typename: 'Charity', trustees: { totalCount: number, nodes: Array<{ id: string, name: string }> }, events: { totalCount: number, nodes: Array<EventLinkFragment> } }
    | { __typename: 'Area' }
    | { __typename: 'Donation' }
   | null };

export type OrganiserToEditQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type OrganiserToEditQuery = { organiser: { id: string, version: number, viewerCanEdit: boolean, name: string } | null };

export type OrganiserPageQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type OrganiserPageQuery = { organiser: { id: string, name: string, events: { totalCount: number, nodes: Array<(
        EventCardFragment
        & EventSharesFragment
      )>, pageInfo: PagerFragment } } | null };

export type OrganiserSavedFragment = { organiser: { id: string, name: string } | null, userErrors: Array<ProblemFragment> };

export type CreateOrganiserMutationVariables = Exact<{
  name: Scalars['String']['input'];
  requestKey: Scalars['String']['input'];
}>;


export type CreateOrganiserMutation = { organiserCreate: OrganiserSavedFragment | null };

export type UpdateOrganiserMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  version?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
  requestKey: Scalars['String']['input'];
}>;


export type UpdateOrganiserMutation = { organiserUpdate: OrganiserSavedFragment | null };

export type DeleteOrganiserMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteOrganiserMutation = { organiserDelete: { deletedId: string | null, userErrors: Array<ProblemFragment> } | null };

export type OrganisersQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type OrganisersQuery = { organisers: { totalCount: number, nodes: Array<{ id: string, name: string, events: { totalCount: number } }>, pageInfo: PagerFragment } };

export type TrusteeToEditQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type TrusteeToEditQuery = { trustee: { id: string, name: string, kind: TrusteeKind, viewerCanEdit: boolean } | null };

export type UpdateTrusteeMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  input: TrusteeUpdateInput;
}>;


export type UpdateTrusteeMutation = { trusteeUpdate: { trustee: { id: string } | null, userErrors: Array<ProblemFragment> } | null };

export type TrusteePageQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type TrusteePageQuery = { trustee: { id: string, name: string, kind: TrusteeKind, charities: { totalCount: number, edges: Array<{ role: string, isChair: boolean, appointedOn: string | null, node: CharityCardFragment }>, pageInfo: PagerFragment } } | null };

export type TrusteesQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  last?: InputMaybe<Scalars['Int']['input']>;
  before?: InputMaybe<Scalars['String']['input']>;
}>;


export type TrusteesQuery = { trustees: { totalCount: number, nodes: Array<{ id: string, name: string, charities: { totalCount: number, nodes: Array<{ id: string, name: string }> } }>, pageInfo: PagerFragment } };

export const AreaNameFragmentDoc = gql`
    fragment AreaName on Area {
  name
}
    ` as unknown as DocumentNode<AreaNameFragment, unknown>;
export const RegistrationFragmentDoc = gql`
    fragment Registration on Charity {
  id
  registration
  regulator
  isActive
}
    ` as unknown as DocumentNode<RegistrationFragment, unknown>;
export const CharityLinkFragmentDoc = gql`
    fragment CharityLink on Charity {
  id
  name
  acronym
  orgId
}
    ` as unknown as DocumentNode<CharityLinkFragment, unknown>;
export const CharityFactsFragmentDoc = gql`
    fragment CharityFacts on Charity {
  ...Registration
  orgId
  otherNames
  website
  postcode
  totalRaised
  parent {
    ...CharityLink
  }
  otherRegistrations {
    ...CharityLink
    ...Registration
  }
}
    ${RegistrationFragmentDoc}
${CharityLinkFragmentDoc}` as unknown as DocumentNode<CharityFactsFragment, unknown>;
export const SeatToEditFragmentDoc = gql`
    fragment SeatToEdit on CharityTrusteeEdge {
  role
  isChair
  appointedOn
  node {
    id
    name
    kind
    viewerCanEdit
  }
}
    ` as unknown as DocumentNode<SeatToEditFragment, unknown>;
export const CharityLeadFragmentDoc = gql`
    fragment CharityLead on Charity {
  ...Registration
  registeredOn
  removedOn
  latestIncome
  latestSpending
  missionStatement
  otherRegistrations {
    ...CharityLink
    ...Registration
  }
}
    ${RegistrationFragmentDoc}
${CharityLinkFragmentDoc}` as unknown as DocumentNode<CharityLeadFragment, unknown>;
export const CharityYearsFragmentDoc = gql`
    fragment CharityYears on Charity {
  financialYears(first: 20) {
    nodes {
      endsOn
      income
      spending
    }
  }
}
    ` as unknown as DocumentNode<CharityYearsFragment, unknown>;
export const BoardSeatFragmentDoc = gql`
    fragment BoardSeat on CharityTrusteeEdge {
  role
  isChair
  appointedOn
  node {
    id
    name
    kind
  }
}
    ` as unknown as DocumentNode<BoardSeatFragment, unknown>;
export const PagerFragmentDoc = gql`
    fragment Pager on PageInfo {
  hasPreviousPage
  hasNextPage
  startCursor
  endCursor
}
    ` as unknown as DocumentNode<PagerFragment, unknown>;
export const LinkedCharitiesFragmentDoc = gql`
    fragment LinkedCharities on CharityConnection {
  totalCount
  nodes {
    ...CharityLink
    isActive
  }
  pageInfo {
    ...Pager
  }
}
    ${CharityLinkFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<LinkedCharitiesFragment, unknown>;
export const GivingFragmentDoc = gql`
    fragment Giving on Charity {
  donations {
    totalCount
    totalAmount
    byMonth {
      month
      amount
    }
  }
}
    ` as unknown as DocumentNode<GivingFragment, unknown>;
export const EventLinkFragmentDoc = gql`
    fragment EventLink on FundraisingEvent {
  id
  title
  furl
}
    ` as unknown as DocumentNode<EventLinkFragment, unknown>;
export const ProgressFragmentDoc = gql`
    fragment Progress on FundraisingEvent {
  raised
  targetAmount
}
    ` as unknown as DocumentNode<ProgressFragment, unknown>;
export const EventCardFragmentDoc = gql`
    fragment EventCard on FundraisingEvent {
  ...EventLink
  startDate
  endDate
  ...Progress
  organiser {
    id
    name
  }
}
    ${EventLinkFragmentDoc}
${ProgressFragmentDoc}` as unknown as DocumentNode<EventCardFragment, unknown>;
export const CharityTakingsFragmentDoc = gql`
    fragment CharityTakings on Charity {
  totalRaised
  ...Giving
  events(
    orderBy: START_DESC
    first: $eventsFirst
    after: $eventsAfter
    last: $eventsLast
    before: $eventsBefore
  ) {
    totalCount
    edges {
      raisedShare
      node {
        ...EventCard
      }
    }
    pageInfo {
      ...Pager
    }
  }
}
    ${GivingFragmentDoc}
${EventCardFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<CharityTakingsFragment, unknown>;
export const NetworkFragmentDoc = gql`
    fragment Network on Charity {
  ...CharityLink
  allTrustees: trustees(first: 100) {
    totalCount
    nodes {
      id
      name
      charities(first: 4) {
        totalCount
        nodes {
          ...CharityLink
        }
      }
    }
  }
  allEvents: events(orderBy: START_DESC, first: 100) {
    totalCount
    nodes {
      ...EventLink
      charities(first: 4) {
        totalCount
        nodes {
          ...CharityLink
        }
      }
    }
  }
  connectedCharities(first: 5) {
    totalCount
    edges {
      sharedTrusteeCount
      node {
        ...CharityLink
      }
    }
  }
}
    ${CharityLinkFragmentDoc}
${EventLinkFragmentDoc}` as unknown as DocumentNode<NetworkFragment, unknown>;
export const CharityBelowFoldFragmentDoc = gql`
    fragment CharityBelowFold on Charity {
  ...CharityYears
  trustees(first: $first, after: $after, last: $last, before: $before) {
    totalCount
    edges {
      ...BoardSeat
    }
    pageInfo {
      ...Pager
    }
  }
  linkedCharities(
    first: $linkedFirst
    after: $linkedAfter
    last: $linkedLast
    before: $linkedBefore
  ) {
    ...LinkedCharities
  }
  ...CharityTakings
  ...Network
}
    ${CharityYearsFragmentDoc}
${BoardSeatFragmentDoc}
${PagerFragmentDoc}
${LinkedCharitiesFragmentDoc}
${CharityTakingsFragmentDoc}
${NetworkFragmentDoc}` as unknown as DocumentNode<CharityBelowFoldFragment, unknown>;
export const CharityWorkFragmentDoc = gql`
    fragment CharityWork on Charity {
  causes
  audiences
  areas(first: 100) {
    totalCount
    nodes {
      id
      name
    }
  }
}
    ` as unknown as DocumentNode<CharityWorkFragment, unknown>;
export const ProblemFragmentDoc = gql`
    fragment Problem on UserError {
  code
  message
  field
}
    ` as unknown as DocumentNode<ProblemFragment, unknown>;
export const CharitySavedFragmentDoc = gql`
    fragment CharitySaved on CharityPayload {
  charity {
    ...CharityLink
  }
  userErrors {
    ...Problem
  }
}
    ${CharityLinkFragmentDoc}
${ProblemFragmentDoc}` as unknown as DocumentNode<CharitySavedFragment, unknown>;
export const DirectoryCountsFragmentDoc = gql`
    fragment DirectoryCounts on Query {
  matches: charities(filter: $filter) {
    totalCount
    facets {
      causes @skip(if: $hasCause) {
        value
        count
      }
      audiences @skip(if: $hasAudience) {
        value
        count
      }
      regulators @skip(if: $hasRegister) {
        value
        count
      }
      incomeBands @skip(if: $hasIncome) {
        minIncome
        maxIncome
        count
      }
    }
  }
  anyCause: charities(filter: $anyCause) @include(if: $hasCause) {
    facets {
      causes {
        value
        count
      }
    }
  }
  anyAudience: charities(filter: $anyAudience) @include(if: $hasAudience) {
    facets {
      audiences {
        value
        count
      }
    }
  }
  anyRegister: charities(filter: $anyRegister) @include(if: $hasRegister) {
    facets {
      regulators {
        value
        count
      }
    }
  }
  repeats: charities(filter: $repeats) @skip(if: $hasRegister) {
    facets {
      regulators {
        value
        count
      }
    }
  }
  anyIncome: charities(filter: $anyIncome) @include(if: $hasIncome) {
    facets {
      incomeBands {
        minIncome
        maxIncome
        count
      }
    }
  }
}
    ` as unknown as DocumentNode<DirectoryCountsFragment, unknown>;
export const GiftFragmentDoc = gql`
    fragment Gift on Donation {
  id
  amount
  refunded
  receivedAt
  donorName
  message
}
    ` as unknown as DocumentNode<GiftFragment, unknown>;
export const DonationRowFragmentDoc = gql`
    fragment DonationRow on Donation {
  ...Gift
  giftAid
  details {
    source
    reference
    donorName
    message
    showsDonor
    isAnonymised
  }
}
    ${GiftFragmentDoc}` as unknown as DocumentNode<DonationRowFragment, unknown>;
export const DonationSavedFragmentDoc = gql`
    fragment DonationSaved on DonationPayload {
  donation {
    ...DonationRow
  }
  userErrors {
    ...Problem
  }
}
    ${DonationRowFragmentDoc}
${ProblemFragmentDoc}` as unknown as DocumentNode<DonationSavedFragment, unknown>;
export const DonationListFragmentDoc = gql`
    fragment DonationList on DonationConnection {
  totalCount
  totalAmount
  nodes {
    ...DonationRow
  }
  pageInfo {
    ...Pager
  }
}
    ${DonationRowFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<DonationListFragment, unknown>;
export const SupportersFragmentDoc = gql`
    fragment Supporters on FundraisingEvent {
  donations(first: 8) {
    totalCount
    totalAmount
    nodes {
      ...Gift
    }
  }
}
    ${GiftFragmentDoc}` as unknown as DocumentNode<SupportersFragment, unknown>;
export const EventSharesFragmentDoc = gql`
    fragment EventShares on FundraisingEvent {
  charities(first: 4) {
    totalCount
    edges {
      raisedShare
      node {
        id
        name
      }
    }
  }
}
    ` as unknown as DocumentNode<EventSharesFragment, unknown>;
export const CharityCardFragmentDoc = gql`
    fragment CharityCard on Charity {
  ...CharityLink
  ...Registration
  otherRegistrations {
    ...Registration
  }
  latestIncome
  missionStatement
  logo {
    id
    thumbnailUrl
  }
}
    ${CharityLinkFragmentDoc}
${RegistrationFragmentDoc}` as unknown as DocumentNode<CharityCardFragment, unknown>;
export const EventTakingsFragmentDoc = gql`
    fragment EventTakings on FundraisingEvent {
  ...Progress
  proceeds
  donations(first: 8) {
    totalAmount
  }
  charities(first: $first, after: $after, last: $last, before: $before) {
    totalCount
    edges {
      raisedShare
      targetShare
      node {
        ...CharityCard
      }
    }
    pageInfo {
      ...Pager
    }
  }
}
    ${ProgressFragmentDoc}
${CharityCardFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<EventTakingsFragment, unknown>;
export const EventSavedFragmentDoc = gql`
    fragment EventSaved on EventPayload {
  event {
    id
    furl
  }
  userErrors {
    ...Problem
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<EventSavedFragment, unknown>;
export const ImportedTableFragmentDoc = gql`
    fragment ImportedTable on FileImportTable {
  name
  isRefused
  fields
  columns {
    heading
    field
    example
  }
  sums {
    gifts
    gross
    refunds
    net
  }
  problems {
    line
    column
    message
  }
  problemCount
  notes
}
    ` as unknown as DocumentNode<ImportedTableFragment, unknown>;
export const ImportResultFragmentDoc = gql`
    fragment ImportResult on FileImportPayload {
  summary {
    created
    updated
    unchanged
    skipped
    refusedTables
  }
  tables {
    ...ImportedTable
  }
  userErrors {
    code
    field
    message
  }
}
    ${ImportedTableFragmentDoc}` as unknown as DocumentNode<ImportResultFragment, unknown>;
export const ChangeEntryFragmentDoc = gql`
    fragment ChangeEntry on Change {
  at
  actor
  action
  recordId
  fields {
    name
    before
    after
  }
}
    ` as unknown as DocumentNode<ChangeEntryFragment, unknown>;
export const ChangeListFragmentDoc = gql`
    fragment ChangeList on ChangeConnection {
  totalCount
  edges {
    cursor
    node {
      ...ChangeEntry
    }
  }
  pageInfo {
    ...Pager
  }
}
    ${ChangeEntryFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<ChangeListFragment, unknown>;
export const CandidateFragmentDoc = gql`
    fragment Candidate on Charity {
  ...CharityLink
  registration
  regulator
  isActive
  postcode
}
    ${CharityLinkFragmentDoc}` as unknown as DocumentNode<CandidateFragment, unknown>;
export const OrganiserSavedFragmentDoc = gql`
    fragment OrganiserSaved on OrganiserPayload {
  organiser {
    id
    name
  }
  userErrors {
    ...Problem
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<OrganiserSavedFragment, unknown>;
export const OwnRecordsDocument = gql`
    query OwnRecords($withCharities: Boolean!) {
  viewer {
    charities @include(if: $withCharities) {
      ...CharityCard
    }
    organisers {
      id
      name
      events(orderBy: START_DESC, first: 6) {
        totalCount
        nodes {
          ...EventCard
          ...EventShares
        }
      }
    }
  }
}
    ${CharityCardFragmentDoc}
${EventCardFragmentDoc}
${EventSharesFragmentDoc}` as unknown as DocumentNode<OwnRecordsQuery, OwnRecordsQueryVariables>;
export const RightsDocument = gql`
    query Rights($id: ID!) {
  node(id: $id) {
    id
    ... on Charity {
      viewerCanEdit
    }
    ... on FundraisingEvent {
      viewerCanEdit
    }
    ... on FundraisingOrganiser {
      viewerCanEdit
    }
    ... on Trustee {
      viewerCanEdit
    }
  }
}
    ` as unknown as DocumentNode<RightsQuery, RightsQueryVariables>;
export const ViewerDocument = gql`
    query Viewer {
  viewer {
    name
    canEdit
    isAdmin
    organisers {
      id
      name
    }
  }
}
    ` as unknown as DocumentNode<ViewerQuery, ViewerQueryVariables>;
export const MatchingAreasDocument = gql`
    query MatchingAreas($search: String!) {
  matches: areas(filter: {search: $search}, first: 8) {
    nodes {
      id
      name
      kind
    }
  }
}
    ` as unknown as DocumentNode<MatchingAreasQuery, MatchingAreasQueryVariables>;
export const MatchingTrusteesDocument = gql`
    query MatchingTrustees($search: String!) {
  matches: trustees(filter: {search: $search}, first: 8) {
    nodes {
      id
      name
      kind
      viewerCanEdit
      charities(first: 2) {
        nodes {
          id
          name
        }
      }
    }
  }
}
    ` as unknown as DocumentNode<MatchingTrusteesQuery, MatchingTrusteesQueryVariables>;
export const AlreadyHereDocument = gql`
    query AlreadyHere($clues: [CharityClue!]!) {
  charityMatches(clues: $clues) {
    candidates {
      charity {
        ...Candidate
      }
    }
  }
}
    ${CandidateFragmentDoc}` as unknown as DocumentNode<AlreadyHereQuery, AlreadyHereQueryVariables>;
export const CharityToEditDocument = gql`
    query CharityToEdit($id: ID!, $after: String) {
  charity(id: $id) {
    ...CharityLink
    version
    viewerCanEdit
    registration
    missionStatement
    isActive
    website
    postcode
    causes
    audiences
    logo {
      id
      url
    }
    trustees(first: 100, after: $after) {
      edges {
        ...SeatToEdit
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    ${CharityLinkFragmentDoc}
${SeatToEditFragmentDoc}` as unknown as DocumentNode<CharityToEditQuery, CharityToEditQueryVariables>;
export const AreasToEditDocument = gql`
    query AreasToEdit($id: ID!, $after: String) {
  charity(id: $id) {
    id
    version
    areas(first: 100, after: $after) {
      edges {
        node {
          id
          name
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    ` as unknown as DocumentNode<AreasToEditQuery, AreasToEditQueryVariables>;
export const CharityPageDocument = gql`
    query CharityPage($id: ID, $acronym: String, $orgId: String, $first: Int, $after: String, $last: Int, $before: String, $eventsFirst: Int, $eventsAfter: String, $eventsLast: Int, $eventsBefore: String, $linkedFirst: Int, $linkedAfter: String, $linkedLast: Int, $linkedBefore: String) {
  charity(id: $id, acronym: $acronym, orgId: $orgId) {
    ...CharityLink
    ...CharityFacts
    ...CharityWork
    ...CharityLead
    logo {
      id
      url
    }
    ...CharityBelowFold @defer(label: "belowFold")
  }
}
    ${CharityLinkFragmentDoc}
${CharityFactsFragmentDoc}
${CharityWorkFragmentDoc}
${CharityLeadFragmentDoc}
${CharityBelowFoldFragmentDoc}` as unknown as DocumentNode<CharityPageQuery, CharityPageQueryVariables>;
export const CharityLiveDocument = gql`
    subscription CharityLive($id: ID!, $eventsFirst: Int, $eventsAfter: String, $eventsLast: Int, $eventsBefore: String) {
  charityChanged(id: $id) {
    id
    ...CharityTakings
  }
}
    ${CharityTakingsFragmentDoc}` as unknown as DocumentNode<CharityLiveSubscription, CharityLiveSubscriptionVariables>;
export const CreateCharityDocument = gql`
    mutation CreateCharity($input: CharityCreateInput!, $requestKey: String!) {
  charityCreate(input: $input, requestKey: $requestKey) {
    ...CharitySaved
  }
}
    ${CharitySavedFragmentDoc}` as unknown as DocumentNode<CreateCharityMutation, CreateCharityMutationVariables>;
export const UpdateCharityDocument = gql`
    mutation UpdateCharity($id: ID!, $version: Int, $input: CharityUpdateInput!, $requestKey: String!) {
  charityUpdate(
    id: $id
    version: $version
    input: $input
    requestKey: $requestKey
  ) {
    ...CharitySaved
  }
}
    ${CharitySavedFragmentDoc}` as unknown as DocumentNode<UpdateCharityMutation, UpdateCharityMutationVariables>;
export const DeleteCharityDocument = gql`
    mutation DeleteCharity($id: ID!) {
  charityDelete(id: $id) {
    deletedId
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<DeleteCharityMutation, DeleteCharityMutationVariables>;
export const DirectoryDocument = gql`
    query Directory($filter: CharityFilter, $orderBy: CharityOrder, $first: Int, $offset: Int, $after: String, $last: Int, $before: String, $hasArea: Boolean!, $areaId: ID!, $hasCause: Boolean!, $anyCause: CharityFilter, $hasAudience: Boolean!, $anyAudience: CharityFilter, $hasRegister: Boolean!, $anyRegister: CharityFilter, $repeats: CharityFilter, $hasIncome: Boolean!, $anyIncome: CharityFilter) {
  charities(
    filter: $filter
    orderBy: $orderBy
    first: $first
    offset: $offset
    after: $after
    last: $last
    before: $before
  ) {
    nodes {
      ...CharityCard
    }
    pageInfo {
      ...Pager
    }
  }
  area: node(id: $areaId) @include(if: $hasArea) {
    id
    ...AreaName
  }
  ...DirectoryCounts @defer(label: "counts")
}
    ${CharityCardFragmentDoc}
${PagerFragmentDoc}
${AreaNameFragmentDoc}
${DirectoryCountsFragmentDoc}` as unknown as DocumentNode<DirectoryQuery, DirectoryQueryVariables>;
export const RecordDonationDocument = gql`
    mutation RecordDonation($input: DonationInput!, $requestKey: String!) {
  donationRecord(input: $input, requestKey: $requestKey) {
    ...DonationSaved
    isRepeat
  }
}
    ${DonationSavedFragmentDoc}` as unknown as DocumentNode<RecordDonationMutation, RecordDonationMutationVariables>;
export const RefundDonationDocument = gql`
    mutation RefundDonation($id: ID!, $total: Money!) {
  donationRefund(id: $id, total: $total) {
    ...DonationSaved
  }
}
    ${DonationSavedFragmentDoc}` as unknown as DocumentNode<RefundDonationMutation, RefundDonationMutationVariables>;
export const AnonymiseDonationDocument = gql`
    mutation AnonymiseDonation($id: ID!) {
  donationAnonymise(id: $id) {
    ...DonationSaved
  }
}
    ${DonationSavedFragmentDoc}` as unknown as DocumentNode<AnonymiseDonationMutation, AnonymiseDonationMutationVariables>;
export const DeleteDonationDocument = gql`
    mutation DeleteDonation($id: ID!) {
  donationDelete(id: $id) {
    deletedId
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<DeleteDonationMutation, DeleteDonationMutationVariables>;
export const DonationsDocument = gql`
    query Donations($id: ID!, $filter: DonationFilter, $orderBy: DonationOrder, $first: Int, $after: String, $last: Int, $before: String) {
  node(id: $id) {
    __typename
    ...CharityLink
    ...EventLink
    ... on Charity {
      donations(
        filter: $filter
        orderBy: $orderBy
        first: $first
        after: $after
        last: $last
        before: $before
      ) {
        ...DonationList
      }
    }
    ... on FundraisingEvent {
      donations(
        filter: $filter
        orderBy: $orderBy
        first: $first
        after: $after
        last: $last
        before: $before
      ) {
        ...DonationList
      }
    }
  }
}
    ${CharityLinkFragmentDoc}
${EventLinkFragmentDoc}
${DonationListFragmentDoc}` as unknown as DocumentNode<DonationsQuery, DonationsQueryVariables>;
export const DonationRecipientDocument = gql`
    query DonationRecipient($id: ID!) {
  node(id: $id) {
    __typename
    ...CharityLink
    ...EventLink
  }
}
    ${CharityLinkFragmentDoc}
${EventLinkFragmentDoc}` as unknown as DocumentNode<DonationRecipientQuery, DonationRecipientQueryVariables>;
export const EventToEditDocument = gql`
    query EventToEdit($id: ID!, $after: String) {
  event(id: $id) {
    ...EventCard
    version
    viewerCanEdit
    description
    proceeds
    charities(first: 100, after: $after) {
      edges {
        position
        node {
          id
          name
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    ${EventCardFragmentDoc}` as unknown as DocumentNode<EventToEditQuery, EventToEditQueryVariables>;
export const MatchingCharitiesDocument = gql`
    query MatchingCharities($search: String!) {
  matches: charities(filter: {search: $search}, first: 8) {
    nodes {
      id
      name
      registration
      isActive
    }
  }
}
    ` as unknown as DocumentNode<MatchingCharitiesQuery, MatchingCharitiesQueryVariables>;
export const MatchingOrganisersDocument = gql`
    query MatchingOrganisers($search: String!) {
  matches: organisers(filter: {search: $search}, first: 8) {
    nodes {
      id
      name
    }
  }
}
    ` as unknown as DocumentNode<MatchingOrganisersQuery, MatchingOrganisersQueryVariables>;
export const EventPageDocument = gql`
    query EventPage($furl: String!, $first: Int, $after: String, $last: Int, $before: String) {
  event(furl: $furl) {
    ...EventCard
    description
    ...EventTakings
    ...Supporters @defer(label: "supporters")
  }
}
    ${EventCardFragmentDoc}
${EventTakingsFragmentDoc}
${SupportersFragmentDoc}` as unknown as DocumentNode<EventPageQuery, EventPageQueryVariables>;
export const EventLiveDocument = gql`
    subscription EventLive($id: ID!, $first: Int, $after: String, $last: Int, $before: String) {
  eventChanged(id: $id) {
    id
    ...EventTakings
    ...Supporters
  }
}
    ${EventTakingsFragmentDoc}
${SupportersFragmentDoc}` as unknown as DocumentNode<EventLiveSubscription, EventLiveSubscriptionVariables>;
export const CreateEventDocument = gql`
    mutation CreateEvent($input: EventCreateInput!, $requestKey: String!) {
  eventCreate(input: $input, requestKey: $requestKey) {
    ...EventSaved
  }
}
    ${EventSavedFragmentDoc}` as unknown as DocumentNode<CreateEventMutation, CreateEventMutationVariables>;
export const UpdateEventDocument = gql`
    mutation UpdateEvent($id: ID!, $version: Int, $input: EventUpdateInput!, $requestKey: String!) {
  eventUpdate(id: $id, version: $version, input: $input, requestKey: $requestKey) {
    ...EventSaved
  }
}
    ${EventSavedFragmentDoc}` as unknown as DocumentNode<UpdateEventMutation, UpdateEventMutationVariables>;
export const DeleteEventDocument = gql`
    mutation DeleteEvent($id: ID!) {
  eventDelete(id: $id) {
    deletedId
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<DeleteEventMutation, DeleteEventMutationVariables>;
export const EventsDocument = gql`
    query Events($filter: EventFilter, $orderBy: EventOrder, $first: Int, $offset: Int, $after: String, $last: Int, $before: String) {
  events(
    filter: $filter
    orderBy: $orderBy
    first: $first
    offset: $offset
    after: $after
    last: $last
    before: $before
  ) {
    totalCount
    nodes {
      ...EventCard
      ...EventShares
    }
    pageInfo {
      ...Pager
    }
  }
}
    ${EventCardFragmentDoc}
${EventSharesFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<EventsQuery, EventsQueryVariables>;
export const FilesDocument = gql`
    query Files($id: ID!, $isOfOne: Boolean!) {
  fileTransferOptions {
    maxImportBytes
    exports
  }
  node(id: $id) @include(if: $isOfOne) {
    __typename
    ...CharityLink
    ...EventLink
  }
}
    ${CharityLinkFragmentDoc}
${EventLinkFragmentDoc}` as unknown as DocumentNode<FilesQuery, FilesQueryVariables>;
export const ImportFileDocument = gql`
    mutation ImportFile($input: FileImportInput!) {
  fileImport(input: $input) {
    ...ImportResult
  }
}
    ${ImportResultFragmentDoc}` as unknown as DocumentNode<ImportFileMutation, ImportFileMutationVariables>;
export const ImportProgressDocument = gql`
    query ImportProgress($key: String!) {
  fileImportProgress(key: $key) {
    step
    fraction
  }
}
    ` as unknown as DocumentNode<ImportProgressQuery, ImportProgressQueryVariables>;
export const EraseTrusteeDocument = gql`
    mutation EraseTrustee($id: ID!) {
  trusteeErase(id: $id) {
    deletedId
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<EraseTrusteeMutation, EraseTrusteeMutationVariables>;
export const RecordHistoryDocument = gql`
    query RecordHistory($id: ID!, $isAdmin: Boolean!, $first: Int, $after: String, $last: Int, $before: String) {
  record: node(id: $id) {
    id
    ... on Charity {
      name
    }
    ... on FundraisingEvent {
      name: title
      furl
    }
    ... on FundraisingOrganiser {
      name
    }
    ... on Trustee {
      name
    }
  }
  changes(
    filter: {recordId: $id}
    first: $first
    after: $after
    last: $last
    before: $before
  ) @include(if: $isAdmin) {
    ...ChangeList
  }
  own: node(id: $id) @skip(if: $isAdmin) {
    id
    ... on Charity {
      history(first: $first, after: $after, last: $last, before: $before) {
        ...ChangeList
      }
    }
    ... on FundraisingEvent {
      history(first: $first, after: $after, last: $last, before: $before) {
        ...ChangeList
      }
    }
  }
}
    ${ChangeListFragmentDoc}` as unknown as DocumentNode<RecordHistoryQuery, RecordHistoryQueryVariables>;
export const AllChangesDocument = gql`
    query AllChanges($first: Int, $after: String, $last: Int, $before: String) {
  changes(first: $first, after: $after, last: $last, before: $before) {
    ...ChangeList
  }
}
    ${ChangeListFragmentDoc}` as unknown as DocumentNode<AllChangesQuery, AllChangesQueryVariables>;
export const RecordNamesDocument = gql`
    query RecordNames($ids: [ID!]!) {
  nodes(ids: $ids) {
    id
    ... on Charity {
      name
    }
    ... on FundraisingEvent {
      name: title
      furl
    }
    ... on FundraisingOrganiser {
      name
    }
    ... on Trustee {
      name
    }
  }
}
    ` as unknown as DocumentNode<RecordNamesQuery, RecordNamesQueryVariables>;
export const MatchNamesDocument = gql`
    query MatchNames($clues: [CharityClue!]!) {
  charityMatches(clues: $clues) {
    charity {
      id
    }
    candidates {
      charity {
        ...Candidate
      }
    }
  }
}
    ${CandidateFragmentDoc}` as unknown as DocumentNode<MatchNamesQuery, MatchNamesQueryVariables>;
export const NeighboursDocument = gql`
    query Neighbours($id: ID!) {
  node(id: $id) {
    __typename
    ... on Charity {
      trustees(first: 100) {
        totalCount
        nodes {
          id
          name
        }
      }
      events(orderBy: START_DESC, first: 100) {
        totalCount
        nodes {
          ...EventLink
        }
      }
    }
    ... on Trustee {
      charities(first: 100) {
        totalCount
        nodes {
          ...CharityLink
        }
      }
    }
    ... on FundraisingEvent {
      charities(first: 100) {
        totalCount
        nodes {
          ...CharityLink
        }
      }
    }
  }
}
    ${EventLinkFragmentDoc}
${CharityLinkFragmentDoc}` as unknown as DocumentNode<NeighboursQuery, NeighboursQueryVariables>;
export const OrganiserToEditDocument = gql`
    query OrganiserToEdit($id: ID!) {
  organiser(id: $id) {
    id
    version
    viewerCanEdit
    name
  }
}
    ` as unknown as DocumentNode<OrganiserToEditQuery, OrganiserToEditQueryVariables>;
export const OrganiserPageDocument = gql`
    query OrganiserPage($id: ID!, $first: Int, $after: String, $last: Int, $before: String) {
  organiser(id: $id) {
    id
    name
    events(
      orderBy: START_DESC
      first: $first
      after: $after
      last: $last
      before: $before
    ) {
      totalCount
      nodes {
        ...EventCard
        ...EventShares
      }
      pageInfo {
        ...Pager
      }
    }
  }
}
    ${EventCardFragmentDoc}
${EventSharesFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<OrganiserPageQuery, OrganiserPageQueryVariables>;
export const CreateOrganiserDocument = gql`
    mutation CreateOrganiser($name: String!, $requestKey: String!) {
  organiserCreate(input: {name: $name}, requestKey: $requestKey) {
    ...OrganiserSaved
  }
}
    ${OrganiserSavedFragmentDoc}` as unknown as DocumentNode<CreateOrganiserMutation, CreateOrganiserMutationVariables>;
export const UpdateOrganiserDocument = gql`
    mutation UpdateOrganiser($id: ID!, $version: Int, $name: String!, $requestKey: String!) {
  organiserUpdate(
    id: $id
    version: $version
    input: {name: $name}
    requestKey: $requestKey
  ) {
    ...OrganiserSaved
  }
}
    ${OrganiserSavedFragmentDoc}` as unknown as DocumentNode<UpdateOrganiserMutation, UpdateOrganiserMutationVariables>;
export const DeleteOrganiserDocument = gql`
    mutation DeleteOrganiser($id: ID!) {
  organiserDelete(id: $id) {
    deletedId
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<DeleteOrganiserMutation, DeleteOrganiserMutationVariables>;
export const OrganisersDocument = gql`
    query Organisers($search: String, $first: Int, $after: String, $last: Int, $before: String) {
  organisers(
    filter: {search: $search}
    first: $first
    after: $after
    last: $last
    before: $before
  ) {
    totalCount
    nodes {
      id
      name
      events {
        totalCount
      }
    }
    pageInfo {
      ...Pager
    }
  }
}
    ${PagerFragmentDoc}` as unknown as DocumentNode<OrganisersQuery, OrganisersQueryVariables>;
export const TrusteeToEditDocument = gql`
    query TrusteeToEdit($id: ID!) {
  trustee(id: $id) {
    id
    name
    kind
    viewerCanEdit
  }
}
    ` as unknown as DocumentNode<TrusteeToEditQuery, TrusteeToEditQueryVariables>;
export const UpdateTrusteeDocument = gql`
    mutation UpdateTrustee($id: ID!, $input: TrusteeUpdateInput!) {
  trusteeUpdate(id: $id, input: $input) {
    trustee {
      id
    }
    userErrors {
      ...Problem
    }
  }
}
    ${ProblemFragmentDoc}` as unknown as DocumentNode<UpdateTrusteeMutation, UpdateTrusteeMutationVariables>;
export const TrusteePageDocument = gql`
    query TrusteePage($id: ID!, $first: Int, $after: String, $last: Int, $before: String) {
  trustee(id: $id) {
    id
    name
    kind
    charities(first: $first, after: $after, last: $last, before: $before) {
      totalCount
      edges {
        role
        isChair
        appointedOn
        node {
          ...CharityCard
        }
      }
      pageInfo {
        ...Pager
      }
    }
  }
}
    ${CharityCardFragmentDoc}
${PagerFragmentDoc}` as unknown as DocumentNode<TrusteePageQuery, TrusteePageQueryVariables>;
export const TrusteesDocument = gql`
    query Trustees($search: String, $first: Int, $after: String, $last: Int, $before: String) {
  trustees(
    filter: {search: $search}
    first: $first
    after: $after
    last: $last
    before: $before
  ) {
    totalCount
    nodes {
      id
      name
      charities(first: 1) {
        totalCount
        nodes {
          id
          name
        }
      }
    }
    pageInfo {
      ...Pager
    }
  }
}
    ${PagerFragmentDoc}` as unknown as DocumentNode<TrusteesQuery, TrusteesQueryVariables>;
