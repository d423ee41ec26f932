import { useQuery } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { AlreadyHereDocument } from '../api.generated.js';
import { useSettled } from '../lists/use-settled.js';
import { CandidateFacts, CandidateLink } from '../match/candidate.js';

const SHORTEST = 3;
const MOST_SHOWN = 3;

/** Points to the charities that a new one may be. It is only advice, so a failure shows nothing. */
export function AlreadyHere(typed: { name: string; registration: string }): ReactNode {
  const texts = [useSettled(typed.registration.trim()), useSettled(typed.name.trim())];
  // A number may stand in place of a name.
  const clues = texts.filter((text) => text.length >= SHORTEST).map((name) => ({ name }));
  const { data, previousData, loading } = useQuery(AlreadyHereDocument, {
    variables: { clues },
    skip: clues.length === 0,
    fetchPolicy: 'no-cache',
  });
  const matches = clues.length > 0 ? (loading ? previousData : data)?.charityMatches : [];
  const found = (matches ?? []).flatMap(({ candidates }) => candidates);
  const charities = [...new Map(found.map(({ charity }) => [charity.id, charity])).values()];

  return (
    <div className="wide already-here" aria-live="polite">
      {charities.length > 0 && (
        <div className="notice warning">
          <p>It may be here already:</p>
          <ul>
            {charities.slice(0, MOST_SHOWN).map((charity) => (
              <li key={charity.id}>
                <CandidateLink charity={charity} /> <CandidateFacts charity={charity} />
              </li>
            ))}
          </ul>
        </div>
      )}
    </div>
  );
}
