import './files.css';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { NotAllowed } from '../access/editors-only.js';
import { useIsAdmin } from '../access/session.js';
import { FilesDocument } from '../api.generated.js';
import { recipientOf } from '../donations/recipient.js';
import { donationsPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';
import { NotFound } from '../screen/states.js';
import { DownloadForm } from './download-form.js';
import { ImportForm } from './import-form.js';

/** Imports and downloads: one recipient's gifts, or for an admin anything. */
export function FilesScreen(): ReactNode {
  const { id } = useParams();
  const isAdmin = useIsAdmin();
  if (!id && !isAdmin) return <NotAllowed to="import files for the whole directory" />;

  return (
    <QueryScreen key={id} document={FilesDocument} variables={{ id: id ?? '', isOfOne: !!id }}>
      {({ fileTransferOptions: options, node }) => {
        const recipient = recipientOf(node ?? null);
        if (!options || (id && !recipient)) return <NotFound what="charity or event" />;
        return (
          <div className="form-page files">
            {recipient ? (
              <Heading title={recipient.name} kind="Files">
                Bring in a bank statement or a platform’s export, or take its gifts away as a file.{' '}
                <Link to={donationsPath(recipient)}>See its donations</Link>
              </Heading>
            ) : (
              <Heading title="Files">
                Import charities, trustees, events or gifts, or download them.
              </Heading>
            )}
            <ImportForm recipient={recipient} mostBytes={options.maxImportBytes} />
            <DownloadForm recipient={recipient} kinds={options.exports} />
          </div>
        );
      }}
    </QueryScreen>
  );
}
