import '../../site.css';

document.body.append('The home page has loaded.');
