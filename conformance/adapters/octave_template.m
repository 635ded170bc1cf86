% An adapter for `alpv conform` in the MATLAB language, with a plain implementation inside.
%
% Run it:  alpv conform -- octave --no-gui --quiet --norc adapter.m
%
% Then make each op in `answer` call your own code, and take the others out of the list in 'hello'.
% A system is a struct with n, m, r and the cell arrays A, B and C, one matrix a parameter.
% Octave defines a script's functions as it meets them, so the loop that serves requests comes last.
1;

function result = answer(op, a)
  if isfield(a, 'system'), s = unpack(a.system); end
  switch op
    case 'hello'
      ops = {'words', 'simulate', 'convolution', 'markov', 'reachability_matrix', 'observability_matrix', ...
             'hankel', 'is_reachable', 'is_observable', 'is_minimal', 'reachable_part', 'observable_part', ...
             'minimize', 'equivalent', 'isomorphism', 'kalman_ho'};
      result = jsonencode(struct('name', 'my-octave-code', 'arithmetic', 'float64', 'ops', {ops}));
    case 'words'
      result = list_json(@row_json, all_words(a.parameters, a.L));
    case 'simulate'
      x = reshape(a.x0, s.n, 1);
      y = zeros(size(a.p, 1), s.r);
      for t = 1:size(a.p, 1)
        y(t, :) = at(s.C, a.p(t, :)) * x;
        x = at(s.A, a.p(t, :)) * x + at(s.B, a.p(t, :)) * a.u(t, :)';
      end
      result = matrix_json(y);
    case 'convolution'
      result = matrix_json(s.C{a.word(end)} * transition(s, a.word(2:end - 1)) * s.B{a.word(1)});
    case 'markov'
      result = matrix_json(vertcat(s.C{:}) * transition(s, a.word) * [s.B{:}]);
    case 'reachability_matrix'
      result = matrix_json(extended_R(s, a.L));
    case 'observability_matrix'
      result = matrix_json(extended_O(s, a.L));
    case 'hankel'
      result = matrix_json(extended_O(s, a.L) * extended_R(s, a.M));
    case 'is_reachable'
      result = jsonencode(size(reachable(s), 2) == s.n);
    case 'is_observable'
      result = jsonencode(size(observable(s), 2) == s.n);
    case 'is_minimal'
      result = jsonencode(size(reachable(s), 2) == s.n && size(observable(s), 2) == s.n);
    case 'reachable_part'
      result = system_json(project(s, reachable(s)));
    case 'observable_part'
      result = system_json(project(s, observable(s)));
    case 'minimize'
      V = reachable(s);
      result = system_json(project(s, V * basis(V' * observable(s), 1)));
    case 'equivalent'
      result = jsonencode(compare(s, unpack(a.other)));
    case 'isomorphism'
      [same, V, k] = compare(s, unpack(a.other));
      result = 'null';
      if same, result = matrix_json(V(s.n + 1:end, :) / V(1:s.n, :) / k); end
    case 'kalman_ho'
      result = system_json(kalman_ho(a.hankel, a.L, a.parameters, a.m, a.r));
  end
end

% The implementation.

function words = all_words(D, L)
  words = {[]};
  k = 1;
  while numel(words{k}) < L
    for q = 1:D, words{end + 1} = [words{k}, q]; end
    k = k + 1;
  end
end

function M = at(matrices, p)
  M = 0 * matrices{1};
  for q = 1:numel(p), M = M + p(q) * matrices{q}; end
end

function M = transition(s, word)
  M = eye(s.n);
  for k = 1:numel(word), M = s.A{word(k)} * M; end  % the first letter acts first
end

function results = each(f, items)
  results = cellfun(f, items, 'UniformOutput', false);
end

function R = extended_R(s, L)
  blocks = each(@(v) transition(s, v) * [s.B{:}], all_words(numel(s.A), L));
  R = [blocks{:}];
end

function O = extended_O(s, L)
  blocks = each(@(v) vertcat(s.C{:}) * transition(s, v), all_words(numel(s.A), L));
  O = vertcat(blocks{:});
end

function value = tolerance()
  value = 1e-10;  % relative: it is always multiplied by a norm
end

function value = size_of(matrices)
  value = norm([matrices{:}], 'fro');
  if value == 0, value = 1; end
end

function V = basis(M, scale)
  [U, S] = svd(M, 'econ');
  V = U(:, 1:sum(diag(S) > tolerance() * scale));
end

function V = reachable(s)
  V = basis([s.B{:}], size_of(s.B));
  for k = 1:s.n - 1
    images = each(@(A) A * V, s.A);
    V = basis([V, [images{:}] / size_of(s.A)], 1);
  end
end

function W = observable(s)
  s.A = each(@transpose, s.A);
  s.B = each(@transpose, s.C);
  W = reachable(s);
end

function s = project(s, V)
  s.n = size(V, 2);
  s.A = each(@(A) V' * A * V, s.A);
  s.B = each(@(B) V' * B, s.B);
  s.C = each(@(C) C * V, s.C);
end

% Whether y = y' on the span V of the states (x, k x') that the two systems reach together.
function [same, V, k] = compare(s, other)
  k = size_of(s.B) / size_of(other.B);
  both.n = s.n + other.n;
  for q = 1:numel(s.A)
    both.A{q} = [s.A{q}, zeros(s.n, other.n); zeros(other.n, s.n), other.A{q}];
    both.B{q} = [s.B{q}; k * other.B{q}];
  end
  V = reachable(both);
  C = [vertcat(s.C{:}), -vertcat(other.C{:}) / k];
  same = norm(C * V, 'fro') <= tolerance() * norm(C, 'fro');
end

function s = kalman_ho(H, L, D, m, r)
  O = basis(H, size_of({H}));
  s = struct('n', size(O, 2), 'm', m, 'r', r);
  count = numel(all_words(D, L));
  blocks = mat2cell(O' * H, s.n, repmat(m * D, 1, 1 + count * D));
  for q = 1:D
    s.A{q} = [blocks{q + 1:D:end}] / [blocks{1:count}];  % the words that end in q
    s.B{q} = blocks{1}(:, (q - 1) * m + (1:m));
    s.C{q} = O((q - 1) * r + (1:r), :);
  end
end

% The protocol. jsonencode flattens vectors and drops digits, so matrices are written here.

function s = unpack(given)
  s = struct('n', given.n, 'm', given.m, 'r', given.r);
  for q = 1:size(given.A, 1)
    s.A{q} = slice(given.A, q, s.n, s.n);
    s.B{q} = slice(given.B, q, s.n, s.m);
    s.C{q} = slice(given.C, q, s.r, s.n);
  end
end

function M = slice(array, q, height, width)
  M = zeros(height, width);
  if ~isempty(M), M(:) = array(q, :); end
end

function text = row_json(row)
  text = sprintf('%.17g,', row);
  text = ['[', strrep(text(1:end - 1), 'Inf', 'Infinity'), ']'];
end

function text = list_json(encode, items)
  text = ['[', strjoin(each(encode, items(:)'), ','), ']'];
end

function text = matrix_json(M)
  text = list_json(@row_json, num2cell(M, 2));
end

function text = system_json(s)
  text = sprintf('{"n":%d,"m":%d,"r":%d,"A":%s,"B":%s,"C":%s}', s.n, s.m, s.r, ...
                 list_json(@matrix_json, s.A), list_json(@matrix_json, s.B), list_json(@matrix_json, s.C));
end

while true
  try
    request = jsondecode(input('', 's'));  % fgetl would wait for the line after this one
  catch
    break  % the input has ended
  end
  try
    reply = ['"result":', answer(request.op, request.args)];
  catch failure
    reply = ['"error":', jsonencode(failure.message)];
  end
  fprintf('{"id":%s,%s}\n', jsonencode(request.id), reply);
  fflush(stdout);
end
