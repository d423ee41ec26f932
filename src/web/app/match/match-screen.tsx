import './match.css';
import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { Heading } from '../screen/heading.js';
import { ColumnsForm } from './columns-form.js';
import { ListForm, type Source } from './list-form.js';
import { startRun, useRun } from './match-run.js';
import { RunView } from './run-view.js';

export function MatchScreen(): ReactNode {
  const client = useApolloClient();
  const run = useRun();
  const [text, setText] = useState('');
  const [source, setSource] = useState<Source>();

  return (
    <div className="form-page">
      <Heading title="Match a list">
        Bring the names of charities, and take your list away with their numbers.
      </Heading>
      {run ? (
        <RunView run={run} />
      ) : source ? (
        <ColumnsForm
          source={source}
          onBack={() => setSource(undefined)}
          onStart={(list) => {
            startRun(client, list);
            setSource(undefined);
          }}
        />
      ) : (
        <ListForm text={text} onText={setText} onRead={setSource} />
      )}
    </div>
  );
}
