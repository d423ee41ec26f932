import { useCallback, useRef, useState, type ReactNode } from 'react';
import { Field } from '../forms/fields.js';
import type { CharityDraft } from './charity-draft.js';

interface Props {
  savedUrl: string | undefined;
  value: CharityDraft['logo'];
  onChange: (logo: CharityDraft['logo']) => void;
  error: string | undefined;
}

export function LogoField({ savedUrl, value, onChange, error }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [unreadable, setUnreadable] = useState<File>();
  const showsSaved = value === undefined && savedUrl !== undefined;

  const showFile = useCallback(
    (image: HTMLImageElement) => {
      if (!value) return;
      const url = URL.createObjectURL(value);
      image.src = url;
      return () => URL.revokeObjectURL(url);
    },
    [value],
  );

  function remove(): void {
    if (input.current) input.current.value = '';
    input.current?.focus();
    onChange(savedUrl === undefined ? undefined : null);
  }

  return (
    <div className="logo-field wide">
      {value && value !== unreadable ? (
        <img
          key="file"
          className="logo"
          ref={showFile}
          alt="Preview of the new logo"
          onError={() => setUnreadable(value)}
        />
      ) : showsSaved ? (
        <img key="saved" className="logo" src={savedUrl} alt="The saved logo" />
      ) : (
        <span className="logo quiet">{value ? 'No preview' : 'No logo'}</span>
      )}
      <Field
        label="Logo"
        hint="A PNG, JPEG, WebP, GIF, AVIF or SVG image of up to 5 MB."
        error={error}
      >
        {(control) => (
          <input
            {...control}
            ref={input}
            type="file"
            accept="image/png,image/jpeg,image/webp,image/gif,image/avif,image/svg+xml"
            onChange={({ target }) => onChange(target.files?.[0])}
          />
        )}
      </Field>
      {(value || showsSaved) && (
        <button type="button" className="button small" onClick={remove}>
          Remove logo
        </button>
      )}
    </div>
  );
}
