import type { ReactNode } from 'react';
import { milliseconds } from '../common/format.js';
import type { Arrival } from './run-operation.js';

/** When each part reached the browser, counted from the request. */
export function Arrivals({ arrivals }: { arrivals: Arrival[] }): ReactNode {
  const last = arrivals.at(-1)?.ms ?? 0;
  return (
    <table className="figures arrivals">
      <caption>When each part arrived</caption>
      <tbody>
        {arrivals.map(({ name, ms }, index) => (
          <tr key={index}>
            <th scope="row">{name}</th>
            <td aria-hidden>
              <span
                className={index === 0 ? 'bar ROOT' : 'bar DEFERRED'}
                style={{ width: `${(100 * ms) / last}%` }}
              />
            </td>
            <td>{milliseconds(ms)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
