interface Page<Row> {
  edges: Row[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/**
 * A record with every row of one of its lists. Saving replaces that list, so a row that was
 * never read would be deleted.
 */
export async function readWhole<Saved extends { version: number }, Row>(
  read: (after?: string | null) => Promise<Saved | null | undefined>,
  listOf: (record: Saved) => Page<Row>,
): Promise<(Saved & { rows: Row[] }) | null> {
  const first = await read();
  if (!first) return null;
  let page = listOf(first);
  const rows = [...page.edges];
  while (page.pageInfo.hasNextPage) {
    const next = await read(page.pageInfo.endCursor);
    if (next?.version !== first.version)
      throw new Error('Someone changed it while it was loading.');
    page = listOf(next);
    rows.push(...page.edges);
  }
  return { ...first, rows };
}
