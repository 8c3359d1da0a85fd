window.greet = function (name) {
  return 'Welcome to ' + name;
};
