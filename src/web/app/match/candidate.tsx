import type { ReactNode } from 'react';
import { readableName } from '../../../readable-name.js';
import type { CandidateFragment } from '../api.generated.js';
import { REGISTERS } from '../charities/regulators.js';
import { charityPath } from '../paths.js';

interface Props {
  charity: CandidateFragment;
}

/** It opens in another tab, so that the work in this one stays where it is. */
export function CandidateLink({ charity }: Props): ReactNode {
  return (
    <a href={charityPath(charity)} target="_blank">
      {readableName(charity.name)}
    </a>
  );
}

/** What tells namesakes apart. */
export function CandidateFacts({ charity }: Props): ReactNode {
  const { registration, regulator, postcode, isActive } = charity;
  const facts = [
    registration || 'No number',
    regulator && REGISTERS[regulator],
    postcode,
    !isActive && 'Inactive',
  ];
  return <span className="quiet">{facts.filter(Boolean).join(' · ')}</span>;
}
