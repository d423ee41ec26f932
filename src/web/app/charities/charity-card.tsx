import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { pounds } from '../../common/format.js';
import type { CharityCardFragment, RegistrationFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { Monogram } from './monogram.js';
import { REGISTERS } from './regulators.js';

interface Props {
  charity: CharityCardFragment;
  /** The facts of the edge that led here, shown in place of its income. */
  children?: ReactNode;
}

export function CharityCard({ charity, children }: Props): ReactNode {
  const { logo, isActive, latestIncome, missionStatement, otherRegistrations } = charity;
  const name = readableName(charity.name);
  return (
    <li className="card">
      <div className="card-head">
        {logo ? (
          <img className="logo" src={logo.thumbnailUrl} alt="" loading="lazy" />
        ) : (
          <Monogram name={name} />
        )}
        <div>
          <h3>
            <Link to={charityPath(charity)}>{name}</Link>
          </h3>
          <p className="quiet">{numberOf(charity)}</p>
          {otherRegistrations.map((other) => (
            <p key={other.id} className="quiet">
              {numberOf(other)}
              {other.isActive !== isActive && (other.isActive ? ' (active)' : ' (removed)')}
            </p>
          ))}
        </div>
      </div>
      {missionStatement && <p className="excerpt">{missionStatement}</p>}
      <p className="card-foot">
        {children ??
          (latestIncome && (
            <span>
              <strong>{pounds(latestIncome)}</strong> income
            </span>
          ))}
        {!isActive && <span className="tag">Inactive</span>}
      </p>
    </li>
  );
}

function numberOf({ registration, regulator }: RegistrationFragment): string {
  return [registration || 'No charity number', ...(regulator ? [REGISTERS[regulator]] : [])].join(
    ' · ',
  );
}
