import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { day, pounds } from '../../common/format.js';
import type { CharityLeadFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { REGISTERS } from './regulators.js';

const LONG_MISSION = 700;

/** What a visitor came to learn: whether it is a charity, how large it is, and what it does. */
export function CharityLead({ charity }: { charity: CharityLeadFragment }): ReactNode {
  const { latestIncome, latestSpending, missionStatement, otherRegistrations } = charity;
  const figures = Object.entries({
    'Latest income': latestIncome,
    'Latest spending': latestSpending,
  }).flatMap(([name, amount]) => (amount ? { name, amount } : []));
  return (
    <div className="stack">
      <p className="standing">
        {standingOf(charity)}
        {otherRegistrations.map((other) => (
          <span key={other.id}>
            {' '}
            It {other.isActive ? 'is' : 'was'} also registered
            {other.regulator && ` in ${REGISTERS[other.regulator]}`}, as{' '}
            <Link to={charityPath(other)}>
              {readableName(other.name)} ({other.registration})
            </Link>
            .
          </span>
        ))}
      </p>
      {/* Registers write two zeros where they have no accounts. */}
      {figures.some(({ amount }) => Number(amount) !== 0) && (
        <dl className="key-figures">
          {figures.map(({ name, amount }) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{pounds(amount)}</dd>
            </div>
          ))}
        </dl>
      )}
      {missionStatement && <Mission key={charity.id} text={missionStatement} />}
    </div>
  );
}

function standingOf(charity: CharityLeadFragment): string {
  const { registration, regulator, registeredOn, removedOn, isActive } = charity;
  const ending = removedOn
    ? ` It left the register on ${day(removedOn)}.`
    : ' It is no longer active.';
  const start = registration
    ? `Registered${regulator ? ` in ${REGISTERS[regulator]}` : ''} as ${registration}${registeredOn ? ` on ${day(registeredOn)}` : ''}.`
    : 'No charity number is recorded for this group.';
  return isActive ? start : start + ending;
}

function Mission({ text }: { text: string }): ReactNode {
  const [isExpanded, setExpanded] = useState(false);
  const isLong = text.length > LONG_MISSION;
  return (
    <section>
      <h2>Mission</h2>
      <p className={isLong && !isExpanded ? 'prose folded' : 'prose'}>{text}</p>
      {isLong && (
        <button
          className="button small"
          aria-expanded={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        >
          {isExpanded ? 'Show less' : 'Read it all'}
        </button>
      )}
    </section>
  );
}
