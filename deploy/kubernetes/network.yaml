# The coordinator hears from workers and from pods labelled as clients, and
# calls nobody.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: colonnade-coordinator
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: coordinator
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: worker
      ports:
        - port: 7400
    - from:
        - namespaceSelector: {}
          podSelector:
            matchExpressions:
              - {key: colonnade-client, operator: Exists}
      ports:
        - port: 7400
        - port: 7401
---
# Workers hear from nobody, and call only the coordinator and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: colonnade-worker
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: worker
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: coordinator
      ports:
        - port: 7400
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
