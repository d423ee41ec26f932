import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { pounds } from '../../common/format.js';
import type { CharityCardFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { REGISTERS } from './regulators.js';

interface Props {
  charity: CharityCardFragment;
  /** The facts of the edge that led here, shown in place of its income. */
  children?: ReactNode;
}

export function CharityCard({ charity, children }: Props): ReactNode {
  const { name, registration, regulator, isActive, latestIncome, missionStatement } = charity;
  return (
    <li className="card">
      <div className="card-head">
        <img
          className="logo"
          src={charity.logo?.thumbnailUrl ?? charity.logoUrl}
          alt=""
          loading="lazy"
        />
        <div>
          <h3>
            <Link to={charityPath(charity)}>{name}</Link>
          </h3>
          <p className="quiet">
            {registration}
            {regulator && ` · ${REGISTERS[regulator]}`}
          </p>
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
