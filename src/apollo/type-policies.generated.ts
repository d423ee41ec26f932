// Written by "npm run codegen". Do not edit.
import type { TypePolicies } from './type-policies-of.js';

/** For Apollo Client's `InMemoryCache`: `typePoliciesOf` this package's schema. */
export const typePolicies: TypePolicies = {
  Area: { fields: {
    charities: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
  } },
  AreaConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  AreaEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  Charity: { fields: {
    areas: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    connectedCharities: {"keyArgs":["after","before","filter","first","last","offset","where"],"merge":false},
    donations: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    events: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    financialYears: {"keyArgs":["after","before","first","last","offset","where"],"merge":false},
    history: {"keyArgs":["after","before","first","last"],"merge":false},
    linkedCharities: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    logo: {"keyArgs":[]},
    otherRegistrations: {"keyArgs":[]},
    parent: {"keyArgs":[]},
    trustees: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
  } },
  CharityCandidate: { fields: {
    charity: {"keyArgs":[]},
  } },
  CharityConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  CharityEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  CharityEventConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  CharityEventEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  CharityMatch: { fields: {
    charity: {"keyArgs":[]},
  } },
  CharityPayload: { fields: {
    charity: {"keyArgs":[]},
    trustee: {"keyArgs":[]},
  } },
  CharityTrusteeConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  CharityTrusteeEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  ConnectedCharityConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  ConnectedCharityEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  Donation: { fields: {
    charity: {"keyArgs":[]},
    event: {"keyArgs":[]},
  } },
  DonationConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  DonationEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  DonationPayload: { fields: {
    donation: {"keyArgs":[]},
  } },
  EventCharityConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  EventCharityEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  EventConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  EventEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  EventPayload: { fields: {
    event: {"keyArgs":[]},
  } },
  FundraisingEvent: { fields: {
    charities: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    donations: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    history: {"keyArgs":["after","before","first","last"],"merge":false},
    organiser: {"keyArgs":[]},
  } },
  FundraisingOrganiser: { fields: {
    events: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
  } },
  OrganiserConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  OrganiserEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  OrganiserPayload: { fields: {
    organiser: {"keyArgs":[]},
  } },
  Query: { fields: {
    areas: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    changes: {"keyArgs":["after","before","filter","first","last"],"merge":false},
    charities: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    charity: {"keyArgs":["acronym","id","orgId"]},
    event: {"keyArgs":["furl","id"]},
    events: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    node: {"keyArgs":["id"]},
    nodes: {"keyArgs":["ids"]},
    organiser: {"keyArgs":["id"]},
    organisers: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
    trustee: {"keyArgs":["id"]},
    trustees: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
  } },
  Subscription: { fields: {
    charityChanged: {"keyArgs":["id"]},
    eventChanged: {"keyArgs":["id"]},
  } },
  Trustee: { fields: {
    charities: {"keyArgs":["after","before","filter","first","last","offset","orderBy","where"],"merge":false},
  } },
  TrusteeCharityConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  TrusteeCharityEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  TrusteeConnection: { fields: {
    nodes: {"keyArgs":[]},
  } },
  TrusteeEdge: { fields: {
    node: {"keyArgs":[]},
  } },
  TrusteePayload: { fields: {
    trustee: {"keyArgs":[]},
  } },
  Viewer: { fields: {
    charities: {"keyArgs":[]},
    organisers: {"keyArgs":[]},
  } },
};
