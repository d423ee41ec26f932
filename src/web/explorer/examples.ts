import type { ExampleValues } from './example-values.js';

/** None names a record, so that each suits any directory. */
export interface Example {
  title: string;
  query: string;
  variables?: Record<string, unknown> | ((values: ExampleValues) => object);
}

export const FIRST_EXAMPLE: Example = {
  title: 'One charity, whole graph',
  query: `# Each relation that you select joins
# the plan. Delete one and run again.
query WholeGraph {
  charities(
    orderBy: INCOME_DESC, first: 1
  ) {
    nodes {
      name
      logo { url }
      trustees {
        nodes {
          name
          charities {
            nodes {
              name
              trustees { nodes { name } }
            }
          }
        }
      }
      events {
        edges {
          proceedsShare
          node { title organiser { name } }
        }
      }
    }
  }
}
`,
};

export const EXAMPLES: Example[] = [
  {
    title: 'Charities alone',
    query: `# No relation is selected, so the SQL
# reads one table and these columns.
query Charities {
  charities(first: 10) {
    nodes {
      name
      registration
    }
  }
}
`,
  },
  {
    title: 'With trustees',
    query: `# The boards are populated: they come
# in the statement of their charities.
query WithTrustees {
  charities(
    orderBy: INCOME_DESC, first: 10
  ) {
    nodes {
      name
      trustees {
        totalCount
        edges {
          role
          node {
            name
          }
        }
      }
    }
  }
}
`,
  },
  FIRST_EXAMPLE,
  {
    title: 'Boards of boards',
    query: `# Deep down, the same charities come up
# again and again. The planner batches
# there, so each board is fetched once.
query SharedTrustees {
  charities(orderBy: INCOME_DESC) {
    nodes {
      name
      trustees(first: 10) {
        nodes {
          name
          charities(first: 5) {
            nodes {
              name
              trustees(first: 10) {
                nodes { name }
              }
            }
          }
        }
      }
    }
  }
}
`,
  },
  {
    title: 'Health, not religion',
    query: `# A where is priced before it runs. It
# and its opposite add up to everything.
query Causes($causes: CharityWhere!) {
  charities(where: $causes, first: 5) {
    totalCount
    nodes { name causes }
  }
  others: charities(
    where: { not: $causes }, first: 1
  ) {
    totalCount
    nodes { name causes }
  }
}
`,
    variables: {
      causes: {
        causes: { hasAny: ['HEALTH', 'EDUCATION'] },
        not: { causes: { hasAny: ['RELIGION'] } },
      },
    },
  },
  {
    title: 'Under three trustees',
    query: `# The plan has trustees twice: crossed
# by the where, and loaded for the page.
# If no board is so small, $size grows.
query SmallBoards($size: Int!) {
  charities(
    where: {
      trustees: { count: { lt: $size } }
    }
    orderBy: INCOME_DESC
    first: 5
  ) {
    totalCount
    nodes {
      name
      trustees { nodes { name } }
    }
  }
}
`,
    variables: ({ smallestBoard }) => ({ size: Math.max(3, smallestBoard + 1) }),
  },
  {
    title: 'An event this month',
    query: `# The month is this one, or else the
# latest that had an event.
query InMonth($month: EventWhere!) {
  charities(
    where: { events: { some: $month } }
  ) {
    nodes { name }
  }
  without: charities(
    where: { events: { none: $month } }
    first: 3
  ) {
    nodes { name }
  }
}
`,
    variables: ({ month: [first, last] }) => ({
      month: { startDate: { lte: last }, endDate: { gte: first } },
    }),
  },
  {
    title: 'Who raised most',
    query: `# Totals are kept as gifts arrive, so the
# plan shows 0 rows of Donation, however
# many there are. Select nodes { amount }
# in donations to load a page of them.
query Raised {
  charities(
    orderBy: RAISED_DESC, first: 10
  ) {
    nodes {
      name
      totalRaised
      donations {
        totalCount
        totalAmount
        byMonth { month amount }
      }
    }
  }
}
`,
  },
  {
    title: 'Who shares our trustees',
    query: `# Those with most trustees in common
# come first.
query Connected($id: ID!) {
  charity(id: $id) {
    name
    connectedCharities(first: 5) {
      totalCount
      edges {
        sharedTrusteeCount
        node { name }
      }
    }
  }
}
`,
    variables: ({ connectedId }) => ({ id: connectedId }),
  },
  {
    title: 'Page 40',
    query: `# 39 pages of 5 are passed over, or as
# many as a smaller directory allows.
query Page($offset: Int!) {
  charities(first: 5, offset: $offset) {
    totalCount
    nodes { name }
  }
}
`,
    variables: ({ charityCount }) => ({
      offset: 5 * Math.min(39, Math.floor(Math.max(charityCount - 1, 0) / 5)),
    }),
  },
  {
    title: 'Facets',
    query: `# Counts and sums cover every match, not
# just this page. Only the ones that you
# select are worked out.
query Facets($filter: CharityFilter) {
  charities(filter: $filter, first: 3) {
    totalCount
    totalIncome
    facets {
      audiences { value count }
      incomeBands { minIncome count }
    }
    nodes {
      name
      areas { nodes { name } }
    }
  }
}
`,
    variables: { filter: { isActive: true } },
  },
  {
    title: 'Parts sent later',
    query: `# The names are sent at once. Each part
# is one statement for all its parents.
query Later {
  charities(
    orderBy: INCOME_DESC, first: 5
  ) {
    nodes {
      name
      ... @defer(label: "boards") {
        trustees { nodes { name } }
      }
    }
    ... @defer(label: "facets") {
      facets { causes { value count } }
    }
  }
}
`,
  },
  {
    title: 'A subscription',
    query: `# Run it, then record a donation to this
# charity in another tab. The answer
# changes until you stop it.
subscription Watch($id: ID!) {
  charityChanged(id: $id) {
    name
    totalRaised
    donations(first: 3) {
      totalCount
      nodes { amount donorName }
    }
  }
}
`,
    variables: ({ charityId }) => ({ id: charityId }),
  },
  {
    title: 'A mutation',
    query: `# This writes, so it waits for you to
# run it. Sign in first, or add the header
# { "Authorization": "Bearer TOKEN" }.
mutation AddCharity($input: CharityCreateInput!) {
  charityCreate(input: $input) {
    charity {
      id
      name
      trustees {
        nodes {
          name
        }
      }
    }
    userErrors {
      code
      field
      message
    }
  }
}
`,
    variables: {
      input: {
        name: 'Fictional Otter Rescue',
        registration: '99999999',
        acronym: 'otters',
        trustees: [{ name: 'Olive Invented', isChair: true }],
      },
    },
  },
];
