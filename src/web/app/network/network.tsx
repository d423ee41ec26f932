import { useApolloClient } from '@apollo/client/react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { counted, whole } from '../../common/format.js';
import { NeighboursDocument, type NetworkFragment } from '../api.generated.js';
import { charityPath } from '../paths.js';
import { Failed } from '../screen/states.js';
import {
  charityMember,
  firstRings,
  groupsOf,
  KINDS,
  type Group,
  type Member,
  type Neighbours,
} from './members.js';
import { NetworkDrawing } from './network-drawing.js';

/** A charity's trustees and events, and the charities that they lead to. */
export function Network({ charity }: { charity: NetworkFragment }): ReactNode {
  const client = useApolloClient();
  const root = charityMember(charity);
  const [chosen, setChosen] = useState(root);
  const [kept, setKept] = useState<ReadonlySet<string>>(new Set());
  const [loaded, setLoaded] = useState<Neighbours>(new Map());
  const [failure, setFailure] = useState<{ id: string; error: unknown }>();
  const title = useRef<HTMLHeadingElement>(null);
  const neighbours = useMemo(() => new Map([...firstRings(charity), ...loaded]), [charity, loaded]);
  if (charity.allTrustees.totalCount + charity.allEvents.totalCount === 0) return null;

  function keep(members: Member[]): void {
    setKept((old) => new Set([...old, ...members.map(({ id }) => id)]));
  }

  function isLoaded({ id }: Member): boolean {
    const isWhole = neighbours.get(id)?.every(({ members, total }) => members.length === total);
    return id === root.id || loaded.has(id) || isWhole === true;
  }

  async function choose(member: Member): Promise<void> {
    const { id } = member;
    setChosen(member);
    keep([member]);
    setFailure(undefined);
    if (isLoaded(member)) return;
    try {
      const { data } = await client.query({
        query: NeighboursDocument,
        variables: { id },
        fetchPolicy: 'no-cache',
      });
      setLoaded((old) => new Map(old).set(id, data ? groupsOf(data) : []));
    } catch (error) {
      setFailure({ id, error });
    }
  }

  function chooseInList(member: Member): void {
    // The button that was pressed is about to go.
    title.current?.focus({ preventScroll: true });
    title.current?.parentElement?.scrollTo({ top: 0 });
    void choose(member);
  }

  const isRoot = chosen.id === root.id;
  const groups = neighbours.get(chosen.id)?.filter(({ total }) => total > 0) ?? [];
  const summary = groups.map(({ kind, total }) => counted(total, kind, KINDS[kind])).join(', ');
  return (
    <section className="network">
      <h2>Network</h2>
      <p className="quiet">
        Choose a <span className="marked trustee">trustee</span>, an{' '}
        <span className="marked event">event</span> or a{' '}
        <span className="marked charity">charity</span> to see where it leads. The arrow keys move
        around the drawing.
      </p>
      <div className="network-panes">
        <NetworkDrawing
          {...{ root, neighbours, kept, chosen }}
          onChoose={(member) => void choose(member)}
          onUnfold={keep}
        />
        <div className="network-list" role="group" aria-label="Neighbours">
          <h3 ref={title} tabIndex={-1}>
            Around {chosen.name}
          </h3>
          {failure?.id === chosen.id ? (
            <Failed error={failure.error} onRetry={() => void choose(chosen)} />
          ) : (
            <p className="quiet" aria-live="polite">
              {isLoaded(chosen) ? summary || 'Nothing is recorded.' : 'Loading…'}
            </p>
          )}
          {isRoot ? (
            <Connected list={charity.connectedCharities} />
          ) : (
            <Link to={chosen.path}>Open this {chosen.kind}’s page</Link>
          )}
          {groups.map((group) => (
            <GroupList key={group.kind} group={group} onChoose={chooseInList} />
          ))}
        </div>
      </div>
    </section>
  );
}

function GroupList({
  group,
  onChoose,
}: {
  group: Group;
  onChoose: (member: Member) => void;
}): ReactNode {
  const { kind, members, total } = group;
  return (
    <>
      <h4 className="kinds">{KINDS[kind]}</h4>
      <ul>
        {members.map((member) => (
          <li key={member.id}>
            <button className={`marked ${kind}`} onClick={() => onChoose(member)}>
              {member.name}
            </button>
          </li>
        ))}
        {total > members.length && (
          <li className="quiet">and {whole(total - members.length)} more, on its page</li>
        )}
      </ul>
    </>
  );
}

function Connected({ list }: { list: NetworkFragment['connectedCharities'] }): ReactNode {
  const { totalCount, edges } = list;
  if (totalCount === 0) return null;
  return (
    <>
      <h4>Shares trustees with {counted(totalCount, 'charity', 'charities')}</h4>
      <ul>
        {edges.map(({ node, sharedTrusteeCount }) => (
          <li key={node.id}>
            <Link to={charityPath(node)}>
              {readableName(node.name)}{' '}
              <span className="quiet">({sharedTrusteeCount} in common)</span>
            </Link>
          </li>
        ))}
        {totalCount > edges.length && (
          <li className="quiet">and {whole(totalCount - edges.length)} more</li>
        )}
      </ul>
    </>
  );
}
