import { Children, type ReactNode } from 'react';
import { counted } from '../../common/format.js';
import type { PagerFragment } from '../api.generated.js';
import { Empty } from '../screen/states.js';
import { NumberedPager } from './numbered-pager.js';
import { Pager } from './pager.js';

interface Props {
  /** The singular and the plural. */
  noun: [string, string];
  /** A deferred count is undefined until it has arrived. */
  list: { totalCount: number | undefined; pageInfo: PagerFragment };
  whenEmpty?: string;
  pagePrefix?: string;
  /** For a list that is read with `useNumberedPage`. */
  isNumbered?: boolean;
  layout?: 'cards' | 'rows';
  children: ReactNode;
}

/** A page of a connection, under its count. */
export function ListSection(props: Props): ReactNode {
  const { noun, list, whenEmpty, pagePrefix, isNumbered, layout = 'cards', children } = props;
  const { totalCount, pageInfo } = list;
  return (
    <section className="list">
      <h2 aria-live="polite">
        {totalCount === undefined ? 'Counting…' : counted(totalCount, ...noun)}
      </h2>
      {Children.count(children) > 0 ? (
        <ul className={layout}>{children}</ul>
      ) : (
        <Empty>{pageInfo.hasPreviousPage ? 'The list ends before this page.' : whenEmpty}</Empty>
      )}
      {isNumbered ? (
        <NumberedPager of={noun[1]} pageInfo={pageInfo} totalCount={totalCount} />
      ) : (
        <Pager of={noun[1]} pageInfo={pageInfo} prefix={pagePrefix} />
      )}
    </section>
  );
}
