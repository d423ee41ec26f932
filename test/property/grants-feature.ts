import {
  BigIntType,
  Collection,
  Embeddable,
  Embedded,
  Entity,
  Filter,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  OnLoad,
  PrimaryKey,
  PrimaryKeyProp,
  Property,
  Type,
} from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import * as cg from '../../src/authoring.js';

// A model with each of MikroORM's devices that the engine must agree with.

class Pence extends Type<number, number> {
  convertToDatabaseValue = (pounds: number) => (pounds == null ? pounds : Math.round(pounds * 100));
  convertToJSValue = (pence: number) => (pence == null ? pence : pence / 100);
  getColumnType = () => 'int';
}

class Shouted extends Type<string, string> {
  convertToJSValueSQL = (column: string) => `upper(${column})`;
  getColumnType = () => 'text';
}

@ObjectType()
@Embeddable()
class Office {
  @Field(() => String, { nullable: true })
  @Property({ type: 'text', nullable: true })
  town?: string;

  @cg.StoredField(() => Float, '', { nullable: true })
  @Property({ type: Pence, nullable: true })
  rent?: number;
}

/** A uuid key, a filter with a parameter, and a schema of its own. */
@cg.NodeType('fun', '')
@Entity({ schema: 'lib' })
@Filter({ name: 'tenant', cond: ({ id }) => ({ tenant: id }), default: true })
export class Funder {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: 'integer' })
  tenant!: number;

  @Field(() => String)
  @Property({ type: 'text' })
  name!: string;

  @Field(() => Office, { nullable: true })
  @Embedded({ entity: () => Office, nullable: true })
  office?: Office;

  @Field(() => Office, { nullable: true })
  @Embedded({ entity: () => Office, object: true, nullable: true })
  annex?: Office;

  @Field(() => [Grant])
  @OneToMany({ entity: () => Grant, mappedBy: 'funder', orderBy: { title: 'desc' } })
  grants = new Collection<Grant>(this);
}

/** A bigint key under another name, a soft delete, and custom types. */
@cg.NodeType('gra', '')
@Entity({ tableName: 'award' })
@Filter({ name: 'live', cond: { deleted: false }, default: true })
export class Grant {
  [PrimaryKeyProp]?: 'serial';

  @Field(() => String)
  @PrimaryKey({ type: new BigIntType('string'), autoincrement: false })
  serial!: string;

  @Property({ type: 'boolean' })
  deleted!: boolean;

  @cg.StoredField(() => String, '')
  @Property({ type: 'text' })
  title!: string;

  @cg.StoredField(() => Float, '')
  @Property({ type: Pence })
  amount!: number;

  @Field(() => String)
  @Property({ type: Shouted })
  motto!: string;

  @Field(() => String)
  @Property({ type: 'bigint' })
  reach!: bigint;

  @Property({ type: 'datetime' })
  madeAt!: Date;

  @cg.ComputedField(() => String, '', {
    reads: ['amount', 'madeAt'],
    value: (row: Grant) => `${row.amount} in ${row.madeAt.getUTCFullYear()}`,
    isPure: true,
  })
  declare summary: never;

  @Field(() => Funder)
  @ManyToOne({ entity: () => Funder })
  funder!: Funder;

  @cg.ToOneField(() => Grant, '', { nullable: true })
  @ManyToOne({ entity: () => Grant, nullable: true })
  follows?: Grant;

  @Field(() => [Theme])
  @ManyToMany({ entity: () => Theme, inversedBy: 'grants', orderBy: { code: 'asc' } })
  themes = new Collection<Theme>(this);

  @Field(() => Report, { nullable: true })
  @OneToOne({ entity: () => Report, mappedBy: 'grant' })
  report?: any;
}

/** A text key. */
@cg.NodeType('thm', '')
@Entity()
export class Theme {
  [PrimaryKeyProp]?: 'code';

  @Field(() => String)
  @PrimaryKey({ type: 'string', length: 12 })
  code!: string;

  @Field(() => [Grant])
  @ManyToMany({ entity: () => Grant, mappedBy: 'themes', orderBy: { serial: 'asc' } })
  grants = new Collection<Grant>(this);
}

/** Load hooks, and no filter but those of the grant that it needs. */
@cg.NodeType('rep', '')
@Entity()
export class Report {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @cg.StoredField(() => String, '')
  @Property({ type: 'text' })
  text!: string;

  @Property({ type: 'integer' })
  pages!: number;

  @Field(() => String)
  label!: string;

  @Field(() => Grant)
  @OneToOne({ entity: () => Grant, inversedBy: 'report', owner: true })
  grant!: Grant;

  @OnLoad()
  async finish() {
    await Promise.resolve();
    this.text = `${this.text}!`;
    this.label = `${this.text.length} on ${this.pages}`;
  }
}

@InputType()
class GrantFilter {
  @Field(() => Float, { nullable: true })
  least?: number;

  @Field(() => ID, { nullable: true })
  funderId?: string;
}

export const ORDERS = { Funder: 'name', Grant: 'title', Theme: 'code', Report: 'pages' };
export const ENTITIES = { Funder, Grant, Theme, Report };

const lists = Object.fromEntries(
  Object.entries(ENTITIES).map(([name, entity]: [string, any]) => {
    const orders = cg.bothWays('OWN', ORDERS[name], entity === Report ? 'bigint' : 'text');
    const filters = {
      least: cg.byValue('int', 'amount', '$gte'),
      funderId: cg.byId(Funder, 'funder'),
    };
    const parts = entity === Grant ? { orders, filter: GrantFilter, filters } : { orders };
    const listing = cg.listingOf(entity, parts);
    return [name, { listing, connection: cg.connectionType(name, name, entity), description: '' }];
  }),
);

@ObjectType()
class GrantPayload extends cg.Payload {
  @cg.ReloadedField(() => Grant, '', { name: 'grant' })
  grantKey?: string;
}

@Resolver(() => Grant)
class Grants {
  @FieldResolver(() => Float)
  @cg.Reads('amount')
  doubled(@Root() grant: Grant) {
    return grant.amount * 2;
  }

  @FieldResolver(() => Int)
  @cg.Reads()
  themeCount(@Root() grant: Grant) {
    return grant.themes.loadCount();
  }

  @FieldResolver(() => String)
  @cg.Reads('funder')
  async funderName(@Root() grant: Grant, @Ctx() { em }: cg.Context) {
    await em.populate(grant, ['funder']);
    return grant.funder.name;
  }

  @Query(() => [Grant])
  foundGrants(@cg.Hints() hints: cg.FindHints<Grant>, @Ctx() { em }: cg.Context) {
    return em.find(
      Grant,
      { funder: { name: { $ne: null } } },
      { ...hints, orderBy: { serial: 'asc' } },
    );
  }

  @Query(() => [Grant])
  askedGrants(@cg.Where(() => Grant) where: cg.WhereFilter<Grant>, @Ctx() { em }: cg.Context) {
    return em.find(Grant, where, { orderBy: { title: 'asc' } });
  }

  @Query(() => [Report])
  foundReports(@Ctx() { em }: cg.Context) {
    return em.find(
      Report,
      { grant: { funder: { name: { $ne: null } } } },
      { orderBy: { id: 'asc' } },
    );
  }

  @Mutation(() => GrantPayload, { nullable: true })
  grantRetitle(
    @Arg('id', () => ID) id: string,
    @Arg('title', () => String) title: string,
    @Ctx() context: cg.Context,
  ) {
    return cg.transact(context, async (edit) => {
      const grant = edit.problems.stopIfAnyElse(await cg.lockRecord(edit, Grant, { id }));
      grant.title = title;
      return { grantKey: grant.serial };
    });
  }
}

@Resolver(() => Funder)
class Funders {
  @FieldResolver(() => Int)
  grantCount(@Root() funder: Funder) {
    return funder.grants.loadCount();
  }

  @FieldResolver(() => Float, { nullable: true })
  rent(@Root() funder: Funder) {
    return funder.office?.rent;
  }

  @Query(() => [Funder])
  foundFunders(@cg.Hints() hints: cg.FindHints<Funder>, @Ctx() { em }: cg.Context) {
    return em.find(Funder, {}, { ...hints, orderBy: { id: 'asc' } });
  }
}

class CreateGrants extends Migration {
  up() {
    this.addSql(`
      create schema lib;
      create table lib.funder (id uuid primary key, tenant int not null, name text not null,
        office_town text, office_rent int, annex jsonb);
      create table award (serial bigint primary key, deleted boolean not null, title text not null,
        amount int not null, motto text not null, reach bigint not null, made_at timestamptz not null,
        funder_id uuid not null references lib.funder, follows_serial bigint references award);
      create table theme (code varchar(12) primary key);
      create table award_themes (grant_serial bigint references award,
        theme_code varchar(12) references theme, primary key (grant_serial, theme_code));
      create table report (id int primary key, text text not null, pages int not null,
        grant_serial bigint not null unique references award)`);
  }
}

export const grants = cg.defineFeature({
  name: 'grants',
  entities: [Funder, Grant, Theme, Report, Office],
  migrations: [CreateGrants],
  resolvers: [
    Grants,
    Funders,
    ...Object.entries(ENTITIES).flatMap(([name, entity]) => [
      cg.listQuery({ ...lists[name], name: `all${name}s` }),
      cg.lookupQuery({ name: `one${name}`, description: '', entity }),
    ]),
    cg.relationField({ ...lists.Grant, on: Funder, name: 'grantsPage', relation: 'grants' }),
    cg.relationField({ ...lists.Grant, on: Theme, name: 'grantsPage', relation: 'grants' }),
    cg.relationField({ ...lists.Theme, on: Grant, name: 'themesPage', relation: 'themes' }),
    cg.aggregateField({
      on: lists.Grant.connection,
      name: 'pence',
      description: '',
      type: () => Int,
      sql: ({ overMatches }) =>
        overMatches(({ column }) => `coalesce(sum(${column('amount')}), 0)`),
    }),
    cg.lookupSubscription({ name: 'funderChanged', description: '', entity: Funder }),
  ],
});
