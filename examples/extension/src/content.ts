import './content.css';

chrome.runtime.sendMessage(document.body.innerText).then((words) => {
  document.body.append(
    Object.assign(document.createElement('aside'), { className: 'word-count', textContent: `${words} words` }),
  );
});
