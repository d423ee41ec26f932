import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { day } from '../../common/format.js';
import type { BoardSeatFragment } from '../api.generated.js';
import { trusteePath } from '../paths.js';

export function BoardSeat({ seat }: { seat: BoardSeatFragment }): ReactNode {
  return (
    <li>
      <Link to={trusteePath(seat.node)}>{seat.node.name}</Link>
      <SeatFacts seat={seat} />
    </li>
  );
}

export function SeatFacts({ seat }: { seat: Omit<BoardSeatFragment, 'node'> }): ReactNode {
  const { role, isChair, appointedOn } = seat;
  const roleSaysChair = isChair && /^chair$/i.test(role);
  return (
    <span className="quiet">
      {isChair && <span className="tag good">Chair</span>} {!roleSaysChair && role}
      {appointedOn && ` since ${day(appointedOn)}`}
    </span>
  );
}
