import { useQuery } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { ImportProgressDocument, type FileImportStep } from '../api.generated.js';

const ASK_EVERY_MS = 700;

const STEPS: Record<FileImportStep, string> = {
  OPENING: 'opening the file',
  READING: 'reading its rows',
  COMPARING: 'comparing them with what is here',
  WRITING: 'working out the changes',
  TIDYING: 'finishing',
};

export function ImportProgress({
  progressKey,
  dryRun,
}: {
  progressKey: string;
  dryRun: boolean;
}): ReactNode {
  const { data } = useQuery(ImportProgressDocument, {
    variables: { key: progressKey },
    fetchPolicy: 'no-cache',
    pollInterval: ASK_EVERY_MS,
    notifyOnNetworkStatusChange: false,
  });
  // Nothing is known while the file is on its way, or when another instance answers.
  const { step, fraction } = data?.fileImportProgress ?? {};
  return (
    <label className="working">
      <span role="status">
        {dryRun ? 'Checking' : 'Importing'}
        {step && `: ${STEPS[step]}`}…
      </span>
      {step === 'READING' ? <progress key="known" value={fraction} /> : <progress key="unknown" />}
    </label>
  );
}
