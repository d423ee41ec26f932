import type { EntityMetadata } from '@mikro-orm/core';
import type { KeyForm } from '../schema/keys.js';
import type { Condition, ToMany } from '../schema/listing.js';

/** An entity, as a `where` sees it. */
export interface Subject {
  /** Its GraphQL type. */
  typeName: string;
  meta: EntityMetadata;
  key: KeyForm;
  /** How many records it is priced for. */
  rows: number;
  /** By the name that its input type has for each. */
  members: Map<string, Member>;
}

export type Member =
  | { kind: 'value'; property: string; operators: Record<string, Condition> }
  | { kind: 'condition'; condition: Condition }
  | { kind: 'group'; members: Map<string, Member> }
  | { kind: 'one' | 'many'; crossing: Crossing };

/** The way from a record to related ones. A to-one relation's edge is the related record itself. */
export interface Crossing extends ToMany {
  /** Of its field. */
  name: string;
  to: Subject;
  /** The record's property that the edge's `parent` equals. */
  from: string;
  /** How many edges there are: for one record at the most, and in all. */
  most: number;
  total: number;
  /** How many records one related record can be reached from. */
  mostBack: number;
}

/** What is assumed of a list that does not say. */
export const USUAL_ROWS = 100_000;
export const USUAL_MOST = 1000;
