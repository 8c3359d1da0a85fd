import '../../site.css';
import './about.css';

document.body.append('The about page has loaded.');
