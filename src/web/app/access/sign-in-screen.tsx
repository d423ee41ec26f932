import { useState, type ReactNode } from 'react';
import { useNavigate, useSearchParams } from 'react-router';
import { TextField } from '../forms/fields.js';
import { Heading } from '../screen/heading.js';
import { messageOf } from '../screen/message-of.js';
import { signIn } from './session.js';

export function SignInScreen(): ReactNode {
  const [token, setToken] = useState('');
  const [error, setError] = useState<string>();
  const [parameters] = useSearchParams();
  const navigate = useNavigate();

  async function submit(): Promise<void> {
    await signIn(token.trim());
    // Only a path of this site is followed, whatever the link said.
    const asked = parameters.get('next') ?? '';
    const next = /^\/\w/.test(asked) ? asked : '/';
    if (next === '/explorer') location.replace(next);
    else await navigate(next, { replace: true });
  }

  return (
    <div className="narrow">
      <Heading title="Sign in">Anyone may read. Adding and editing need a token.</Heading>
      <form
        className="panel stack"
        onSubmit={(event) => {
          event.preventDefault();
          submit().catch((failure: unknown) => setError(messageOf(failure)));
        }}
      >
        <TextField
          label="Token"
          hint="The server’s admin token, or one from “charity-graph token create”. It is kept until you close this tab."
          type="password"
          autoComplete="off"
          required
          value={token}
          onChange={setToken}
          error={error}
        />
        <div>
          <button className="button primary">Sign in</button>
        </div>
      </form>
    </div>
  );
}
