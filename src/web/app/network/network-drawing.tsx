import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { whole } from '../../common/format.js';
import { KINDS, type Member, type Neighbours } from './members.js';
import { COLUMN, layOutNetwork, MARGIN, NODE, spotTowards, type Spot } from './network-layout.js';

interface Props {
  root: Member;
  neighbours: Neighbours;
  kept: ReadonlySet<string>;
  chosen: Member;
  onChoose: (member: Member) => void;
  onUnfold: (members: Member[]) => void;
}

/** One stop for Tab. The arrow keys move within it. */
export function NetworkDrawing(props: Props): ReactNode {
  const { root, neighbours, kept, chosen, onChoose, onUnfold } = props;
  const { spots, links, width, height } = layOutNetwork(root, neighbours, kept);
  const box = useRef<HTMLDivElement>(null);
  const [focusedId, setFocusedId] = useState<string>();
  const spotOf = (id?: string): Spot | undefined => spots.find(({ data }) => data.id === id);
  const tabStop = spotOf(focusedId) ?? spotOf(chosen.id) ?? spots[0];
  const buttonOf = (id: string): HTMLElement | null | undefined =>
    box.current?.querySelector(`[data-id="${CSS.escape(id)}"]`);

  // Keeps the chosen node in view, with what it leads to if there is room. The page stays still.
  useLayoutEffect(() => {
    const frame = box.current;
    const node = frame?.querySelector<HTMLElement>('[aria-pressed=true]');
    if (!frame || !node) return;
    frame.scrollTo({
      left: node.offsetLeft - Math.max(MARGIN, frame.clientWidth - COLUMN - NODE.width - MARGIN),
      top: node.offsetTop - (frame.clientHeight - NODE.height) / 2,
    });
  }, [chosen.id, neighbours]);

  function move(event: KeyboardEvent, from: Spot): void {
    const to = spotTowards(event.key, from, spots);
    if (!to || event.altKey || event.metaKey) return;
    event.preventDefault();
    buttonOf(to.data.id)?.focus();
  }

  function press({ data: { member, folded = [] } }: Spot): void {
    if (member) return onChoose(member);
    flushSync(() => onUnfold(folded));
    if (folded[0]) buttonOf(folded[0].id)?.focus();
  }

  return (
    <div className="network-drawing" role="group" aria-label="Drawing of the network" ref={box}>
      <div style={{ width, height }}>
        <svg aria-hidden width={width} height={height}>
          {links.map(([left, right]) => (
            <path
              key={`${left.data.id} ${right.data.id}`}
              className={
                [left, right].some(({ data }) => data.id === chosen.id) ? 'near' : undefined
              }
              d={curve(left, right)}
            />
          ))}
        </svg>
        {spots.map((spot) => {
          const { id, member, folded = [] } = spot.data;
          const unloaded = unloadedOf(neighbours, id);
          return (
            <button
              key={id}
              data-id={id}
              className={`member ${member?.kind ?? 'folded'}`}
              style={{ left: spot.x, top: spot.y, ...NODE }}
              tabIndex={spot === tabStop ? 0 : -1}
              title={member?.name}
              aria-pressed={member && id === chosen.id}
              aria-description={
                member &&
                [member.kind, spot.parent?.data.member?.name].filter(Boolean).join(', by way of ')
              }
              onFocus={() => setFocusedId(id)}
              onKeyDown={(event) => move(event, spot)}
              onClick={() => press(spot)}
            >
              <span>
                {member?.name ?? `${folded.length} more ${folded[0] && KINDS[folded[0].kind]}`}
              </span>
              {unloaded > 0 && <small> +{whole(unloaded)}</small>}
            </button>
          );
        })}
      </div>
    </div>
  );
}

function unloadedOf(neighbours: Neighbours, id: string): number {
  const groups = neighbours.get(id) ?? [];
  return groups.reduce((sum, { total, members }) => sum + total - members.length, 0);
}

function curve(left: Spot, right: Spot): string {
  const [x1, y1] = [left.x + NODE.width, left.y + NODE.height / 2];
  const [x2, y2] = [right.x, right.y + NODE.height / 2];
  const middle = (x1 + x2) / 2;
  return `M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}`;
}
