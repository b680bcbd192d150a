# kubectl apply -k deploy/job solves instance.vrp on the cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - job.yaml
components:
  - ../image
configMapGenerator:
  - name: colonnade-example
    files:
      - instance.vrp
