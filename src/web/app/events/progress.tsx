import type { ReactNode } from 'react';
import { pence, pounds } from '../../common/format.js';
import type { ProgressFragment } from '../api.generated.js';

/** Words to follow an amount. "£145 of £100" would read as a mistake. */
export function againstTarget(amount: string, target: string): string {
  if (pence(target) === 0n) return '';
  const over = pence(amount) - pence(target);
  const word = over > 0n ? 'beating' : over === 0n ? 'meeting' : 'towards';
  return `, ${word} a target of ${pounds(target)}`;
}

export function Progress({ event }: { event: ProgressFragment }): ReactNode {
  const target = pence(event.targetAmount);
  // Rounded down, so that 100% means the target is met.
  const percent = target > 0n ? Number((100n * pence(event.raised)) / target) : undefined;
  return (
    <div className="progress">
      <p className="row">
        <span>
          <strong>{pounds(event.raised)}</strong> raised
          {percent !== undefined && percent < 100
            ? ` of ${pounds(event.targetAmount)}`
            : againstTarget(event.raised, event.targetAmount)}
        </span>
        {percent !== undefined && <span className="quiet">{percent.toLocaleString('en-GB')}%</span>}
      </p>
      <progress aria-label="Progress to the target" max={100} value={percent ?? 100} />
    </div>
  );
}
