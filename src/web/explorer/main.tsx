import 'graphiql/style.css';
import '@graphiql/plugin-explorer/style.css';
import '../common/theme.css';
import './explorer.css';
import './plan.css';
import { Footer } from '../common/footer.js';
import { mount } from '../common/mount.js';
import { keepTokenFresh } from '../common/token.js';
import { Explorer } from './explorer.js';

// GraphiQL halves its width until someone drags the divider, and a query needs more than a result.
localStorage['graphiql:editorFlex'] ??= '1.4';

keepTokenFresh();
mount(
  <>
    <Explorer />
    <Footer />
  </>,
);
