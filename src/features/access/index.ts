import { defineFeature } from '../../feature.js';
import { AccessToken } from './access-token.entity.js';
import { viewerCanEditFields } from './viewer-can-edit.js';
import { addTokenCommand } from './token-command.js';
import { ViewerQuery } from './viewer.js';

export const access = defineFeature({
  name: 'access',
  entities: [AccessToken],
  resolvers: [ViewerQuery, viewerCanEditFields],
  commands: addTokenCommand,
});

// What a server needs to know who is asking, and to tell people how to sign in.
export { adminTokenFile } from './admin-token.js';
export { createAuthenticator } from './authenticate.js';
export { signInProvider, type SignInDetails, type SignInProvider } from './sign-in-provider.js';
