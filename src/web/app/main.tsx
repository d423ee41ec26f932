import '../common/theme.css';
import './styles/layout.css';
import './styles/records.css';
import './styles/forms.css';
import './styles/access.css';
import './styles/finding.css';
import './styles/charts.css';
import './styles/donations.css';
import './styles/network.css';
import { ApolloProvider } from '@apollo/client/react';
import { RouterProvider } from 'react-router/dom';
import { mount } from '../common/mount.js';
import { startSession } from './access/session.js';
import { client } from './client.js';
import { router } from './router.js';

startSession();
mount(
  <ApolloProvider client={client}>
    <RouterProvider router={router} />
  </ApolloProvider>,
);
