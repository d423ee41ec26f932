import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { pounds } from '../../common/format.js';
import type { CharityFactsFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { entryOf } from './regulators.js';

export function CharityFacts({ charity }: { charity: CharityFactsFragment }): ReactNode {
  const { website, otherNames, parent } = charity;
  const entries = [charity, ...charity.otherRegistrations].flatMap(
    ({ id, orgId, registration }) => {
      const entry = entryOf(orgId);
      if (!entry) return [];
      return (
        <p key={id}>
          <a href={entry.url} rel="noreferrer">
            {entry.regulatorName}, {registration}
          </a>
        </p>
      );
    },
  );
  const facts = Object.entries<ReactNode>({
    Website: website && (
      <a href={website} rel="nofollow ugc noreferrer">
        {website.replace(/^https?:\/\/|\/$/g, '')}
      </a>
    ),
    [entries.length > 1 ? 'Official entries' : 'Official entry']: entries.length > 0 && entries,
    'Linked to': parent && <Link to={charityPath(parent)}>{readableName(parent.name)}</Link>,
    'Raised here': Number(charity.totalRaised) > 0 && pounds(charity.totalRaised),
    Postcode: charity.postcode,
    'Other names':
      otherNames.length > 0 && otherNames.map((name) => <p key={name}>{readableName(name)}</p>),
    'Org id': charity.orgId,
  }).filter(([, value]) => Boolean(value));
  if (facts.length === 0) return null;
  return (
    <dl className="facts panel">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
