import { useId, useState, type ReactNode } from 'react';
import { explorerUrl, type OperationText } from '../common/explorer-url.js';

/** Copies a link to the operation. It shows the link too, since plain HTTP has no clipboard. */
export function ShareButton({ read }: { read: () => OperationText }): ReactNode {
  const id = useId();
  const [link, setLink] = useState('');
  const [isCopied, setCopied] = useState(false);

  async function share(): Promise<void> {
    const url = location.origin + explorerUrl(read());
    setLink(url);
    try {
      await navigator.clipboard.writeText(url);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  }

  return (
    <>
      <button className="button small" popoverTarget={id} onClick={() => void share()}>
        Share
      </button>
      <div className="share" id={id} popover="auto">
        <input
          aria-label="Link to this operation"
          readOnly
          value={link}
          onFocus={({ target }) => target.select()}
        />
        <p className="quiet" role="status">
          {isCopied ? 'Copied.' : 'Copy this link.'} It holds the operation and its variables, and
          no header.
        </p>
      </div>
    </>
  );
}
